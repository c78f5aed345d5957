import "./concerns.css";
import { CloudRain, Hand, type LucideIcon, Megaphone, Pencil, Plus, Trash, Users } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { Problem } from "../api/problem";
import type { Concern } from "../api/types";
import { staleness } from "../feeds/Stale";
import { t } from "../i18n";
import { formatDistance, formatMoment } from "../i18n/format";
import { LineBadge } from "../itinerary/LineBadge";
import { overview, timeZone } from "../live/me";
import { now } from "../time/clock";
import { Button } from "../ui/Button";
import { Switch } from "../ui/Choice";
import { facts } from "../ui/List";
import { OutsideLink } from "../ui/OutsideLink";
import { Page } from "../ui/Page";
import { ConfirmSheet } from "../ui/Sheet";
import { Badge } from "../ui/States";
import { showToast } from "../ui/Toast";
import { useRefreshed } from "../ui/use-refreshed";
import { WhenLoaded } from "../ui/WhenLoaded";
import { loadConcerns, switchConcern, withdrawConcern } from "./api";
import { ConcernSheet } from "./ConcernSheet";

const REFRESH_MS = 30_000;
const MAX_NAMED = 12;
const ICONS: Record<Concern["kind"], LucideIcon> = {
  alert: Megaphone,
  strike: Hand,
  crowding: Users,
  rain: CloudRain,
};
const words = t.concerns;

export function ConcernsPage() {
  const loaded = useRefreshed("concerns", loadConcerns, REFRESH_MS);
  const [adding, setAdding] = useState(false);
  const isManager = overview.value?.account.roles.includes("manager") ?? false;
  return (
    <Page
      title={words.title}
      action={
        isManager && (
          <Button icon={Plus} small tone="primary" onClick={() => setAdding(true)}>
            {words.add}
          </Button>
        )
      }
    >
      <p class="muted">{words.about}</p>
      <WhenLoaded loaded={loaded}>
        {(concerns) => (
          <ul class="list" aria-label={words.title}>
            {concerns.map((concern) => (
              <ConcernRow
                key={concern.id}
                concern={concern}
                editable={isManager && concern.posted}
                onChanged={loaded.refresh}
              />
            ))}
          </ul>
        )}
      </WhenLoaded>
      {adding && <ConcernSheet onSaved={loaded.refresh} onClose={() => setAdding(false)} />}
    </Page>
  );
}

interface ConcernRowProps {
  concern: Concern;
  editable: boolean;
  onChanged(): void;
}

function ConcernRow({ concern, editable, onChanged }: ConcernRowProps) {
  const { id, kind, title, message, lines, link, freshness } = concern;
  const [sheet, setSheet] = useState<"edit" | "remove" | null>(null);
  const close = () => setSheet(null);
  const [on, setOn] = useState(concern.on);
  useEffect(() => setOn(concern.on), [concern.on]);
  const [Icon, stale] = [ICONS[kind], staleness(freshness)];

  function turn(wanted: boolean) {
    setOn(wanted);
    switchConcern(id, wanted).then(onChanged, (error) => {
      setOn(!wanted);
      showToast(Problem.from(error).message);
    });
  }

  return (
    <li class={on ? "row concern" : "row concern off"}>
      <span class="row-icon">
        <Icon aria-hidden />
      </span>
      <div class="concern-body">
        <Switch label={title} on={on} onChange={turn} />
        <p class="concern-message">{message}</p>
        {lines.length > 0 && (
          <p class="concern-lines">
            {lines.slice(0, MAX_NAMED).map((line) => (
              <LineBadge key={line.route_id} line={line} />
            ))}
            {lines.length > MAX_NAMED && words.more(lines.length - MAX_NAMED)}
          </p>
        )}
        <p class="hint">
          {scopeOf(concern)} {stale && <Badge tone="warning">{stale}</Badge>}
        </p>
        <OutsideLink href={link}>{words.readMore}</OutsideLink>
        {editable && (
          <div class="inline">
            <Button icon={Pencil} small label={words.editNamed(title)} onClick={() => setSheet("edit")}>
              {words.edit}
            </Button>
            <Button icon={Trash} small label={words.removeNamed(title)} onClick={() => setSheet("remove")}>
              {words.remove.confirm}
            </Button>
          </div>
        )}
      </div>
      {sheet === "edit" && <ConcernSheet concern={concern} onSaved={onChanged} onClose={close} />}
      {sheet === "remove" && (
        <ConfirmSheet
          question={words.remove}
          onConfirm={() => withdrawConcern(id).then(onChanged)}
          onClose={close}
        />
      )}
    </li>
  );
}

/** Where and when it applies. */
function scopeOf({ kind, stops, min_unsheltered_m, from, until }: Concern): string {
  const moment = (at: string) => formatMoment(at, timeZone.value, now.value);
  const names = [...new Set(stops.map(({ name }) => name))];
  const named =
    names.length > MAX_NAMED ? [...names.slice(0, MAX_NAMED), words.more(names.length - MAX_NAMED)] : names;
  return facts(
    words.kinds[kind],
    named.length > 0 && words.at(named),
    min_unsheltered_m !== null && words.inTheOpen(formatDistance(min_unsheltered_m)),
    from && Date.parse(from) > now.value && words.from(moment(from)),
    until && words.until(moment(until)),
  );
}
