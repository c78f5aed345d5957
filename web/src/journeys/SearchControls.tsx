import { Clock, Route, SlidersHorizontal } from "lucide-preact";
import { useState } from "preact/hooks";
import type { JourneyOrder, Means } from "../api/types";
import { t } from "../i18n";
import { formatMoment } from "../i18n/format";
import { timeZone } from "../live/me";
import { setUsualMeans } from "../places/travel";
import { now, serverNow } from "../time/clock";
import { toInstant, toLocal } from "../time/zoned";
import { Button } from "../ui/Button";
import { Segmented, Switch } from "../ui/Choice";
import { DateTimeField } from "../ui/DateTimeField";
import { Form, type FormValues } from "../ui/Form";
import { Select } from "../ui/Inputs";
import { Sheet } from "../ui/Sheet";
import { LimitField, limitIn } from "./LimitField";
import { describeMeans, MeansSheet } from "./MeansSheet";
import { type Search, TIME_FILTERS } from "./search-link";

const words = t.journeys;
/** The limit on all walking belongs with the means. */
const LIMITS = ["max_unsheltered_walk_m", "max_transfers", "max_fare", "max_co2_g"] as const;
const FILTERS = [...LIMITS, ...TIME_FILTERS, "sort"] as const;

export interface SearchControl {
  search: Search;
  onChange(change: Search): void;
}

type SheetProps = SearchControl & { onClose(): void };

export function SearchControls({ means, ...control }: SearchControl & { means: Means }) {
  const [sheet, setSheet] = useState<"when" | "means" | "filters" | null>(null);
  const onClose = () => setSheet(null);
  const { search } = control;
  const moment = (at: string) => formatMoment(at, timeZone.value, now.value);
  const filters = FILTERS.filter((name) => search[name] !== undefined).length;
  return (
    <div class="search-controls">
      <Button icon={Clock} small onClick={() => setSheet("when")}>
        {search.arrive_by
          ? `${words.when.arrive_by} ${moment(search.arrive_by)}`
          : search.depart_at
            ? `${words.when.depart_at} ${moment(search.depart_at)}`
            : words.when.now}
      </Button>
      <Button icon={Route} small onClick={() => setSheet("means")}>
        <span>{describeMeans(means)}</span>
      </Button>
      <Button
        icon={SlidersHorizontal}
        small
        tone={filters > 0 ? "primary" : "plain"}
        label={words.filters}
        onClick={() => setSheet("filters")}
      >
        {filters > 0 && String(filters)}
      </Button>
      {sheet === "when" && <WhenSheet {...control} onClose={onClose} />}
      {sheet === "means" && <SearchMeansSheet {...control} means={means} onClose={onClose} />}
      {sheet === "filters" && <FiltersSheet {...control} onClose={onClose} />}
    </div>
  );
}

function useLocalTime(initial: string | undefined) {
  const [local, onChange] = useState(() =>
    toLocal(initial ? Date.parse(initial) : serverNow(), timeZone.value),
  );
  return {
    field: { value: local, onChange, hint: t.plan.zone(timeZone.value) },
    instant: () => toInstant(local, timeZone.value),
  };
}

function WhenSheet({ search, onChange, onClose }: SheetProps) {
  const [kind, setKind] = useState<keyof typeof words.when>(
    search.arrive_by ? "arrive_by" : search.depart_at ? "depart_at" : "now",
  );
  const time = useLocalTime(search.arrive_by ?? search.depart_at);

  function save() {
    onChange({
      depart_at: undefined,
      arrive_by: undefined,
      ...(kind !== "now" && { [kind]: time.instant() }),
    });
    onClose();
  }

  return (
    <Sheet lightDismiss title={words.whenTitle} onClose={onClose}>
      <Form submit={t.common.done} onSubmit={save}>
        <Segmented label={words.whenTitle} options={words.when} value={kind} onChange={setKind} />
        {kind !== "now" && <DateTimeField label={words.when[kind]} {...time.field} />}
      </Form>
    </Sheet>
  );
}

function SearchMeansSheet({ means, onChange, onClose }: SheetProps & { means: Means }) {
  const [keep, setKeep] = useState(false);

  async function save(chosen: Means) {
    if (keep) await setUsualMeans(chosen);
    onChange({ ...chosen, max_walk_m: chosen.max_walk_m ?? undefined });
  }

  return (
    <MeansSheet title={words.means.title} means={means} onSave={save} onClose={onClose}>
      <Switch label={words.means.keep} on={keep} onChange={setKeep} />
    </MeansSheet>
  );
}

/** A time that may be switched off. */
function useTimeFilter(name: (typeof TIME_FILTERS)[number], search: Search) {
  const [on, setOn] = useState(search[name] !== undefined);
  const time = useLocalTime(search[name] ?? search.arrive_by ?? search.depart_at);
  const fields = (
    <>
      <Switch label={words.timeFilters[name]} on={on} onChange={setOn} />
      {on && <DateTimeField label={words.time} {...time.field} />}
    </>
  );
  return { fields, value: () => (on ? time.instant() : undefined) };
}

function FiltersSheet({ search, onChange, onClose }: SheetProps) {
  const earliest = useTimeFilter("earliest_departure", search);
  const latest = useTimeFilter("latest_arrival", search);

  function apply(change: Search) {
    onChange(change);
    onClose();
  }

  const save = (value: FormValues) =>
    apply({
      ...Object.fromEntries(LIMITS.map((name) => [name, limitIn(value, name)])),
      sort: value("sort") === "best" ? undefined : (value("sort") as JourneyOrder),
      earliest_departure: earliest.value(),
      latest_arrival: latest.value(),
    });

  return (
    <Sheet title={words.filters} onClose={onClose}>
      <Form submit={t.common.done} onSubmit={save}>
        <Select
          label={words.sort}
          name="sort"
          options={{ best: words.bestFirst, ...t.travel.orders }}
          initial={search.sort ?? "best"}
        />
        <div class="pair limits">
          {LIMITS.map((name) => (
            <LimitField key={name} name={name} initial={search[name]} />
          ))}
        </div>
        <p class="hint">{words.fareFilterHint}</p>
        {earliest.fields}
        {latest.fields}
        <Button onClick={() => apply(Object.fromEntries(FILTERS.map((name) => [name, undefined])))}>
          {words.clearFilters}
        </Button>
      </Form>
    </Sheet>
  );
}
