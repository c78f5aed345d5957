import { BellOff } from "lucide-preact";
import type { Line } from "../api/types";
import { loadLines } from "../concerns/api";
import { t } from "../i18n";
import { LineBadge, lineName } from "../itinerary/LineBadge";
import { Button } from "../ui/Button";
import { Switch } from "../ui/Choice";
import { List, Row } from "../ui/List";
import { Section } from "../ui/Page";
import { Notice } from "../ui/States";
import { useAction } from "../ui/use-action";
import { useLoaded } from "../ui/use-loaded";
import { followRoute } from "./api";

interface FollowingProps {
  /** The route on screen. */
  line: Line | undefined;
  followed: string[];
  onChange(): void;
}

export function Following({ line, followed, onChange }: FollowingProps) {
  const { problem, run } = useAction();
  const others = followed.filter((id) => id !== line?.route_id);
  return (
    <>
      {line && (
        <div class="card">
          <Switch
            label={t.bus.follow(lineName(line))}
            hint={t.bus.followHint}
            on={followed.includes(line.route_id)}
            onChange={(on) => run(() => followRoute(line.route_id, on).then(onChange))}
          />
        </div>
      )}
      {problem && <Notice tone="danger">{problem.message}</Notice>}
      {others.length > 0 && <OtherRoutes followed={others} onChange={onChange} />}
    </>
  );
}

function OtherRoutes({ followed, onChange }: Omit<FollowingProps, "line">) {
  const lines = useLoaded("lines", loadLines).data;
  return (
    <Section title={t.bus.followed}>
      <List>
        {followed.map((id) => {
          const line = lines?.find(({ route_id }) => route_id === id);
          const label = t.bus.unfollow(line ? lineName(line) : id);
          const unfollow = () => followRoute(id, false).then(onChange);
          return (
            <Row
              key={id}
              lead={line && <LineBadge line={line} />}
              title={line?.long_name ?? id}
              action={<Button icon={BellOff} tone="quiet" label={label} onClick={unfollow} />}
            />
          );
        })}
      </List>
    </Section>
  );
}
