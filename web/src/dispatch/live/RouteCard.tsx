import { BusFront, Hand, MapIcon, MoveHorizontal } from "lucide-preact";
import { formatGap } from "../../bus/eta";
import type { BusOnLine, DashboardRoute, RouteDirection, StopDemand, Vehicle } from "../../bus/types";
import { t } from "../../i18n";
import { formatDuration, formatNumber } from "../../i18n/format";
import { inkOn, lineColour } from "../../itinerary/colours";
import { LineBadge, lineName } from "../../itinerary/LineBadge";
import { Button } from "../../ui/Button";
import { facts } from "../../ui/List";
import { unevenStretches } from "./diagram";

const words = t.dispatch.live;

interface Surroundings {
  queues: StopDemand[];
  vehicles: Vehicle[];
}

interface RouteCardProps extends Surroundings {
  route: DashboardRoute;
  chosen: boolean;
  onToggle(): void;
}

export function RouteCard({ route, chosen, onToggle, ...surroundings }: RouteCardProps) {
  const { line, waiting, today, directions } = route;
  const colour = lineColour(line);
  return (
    <div class="card route-card" style={{ "--route": colour, "--on-route": inkOn(colour) }}>
      <div class="inline">
        <LineBadge line={line} />
        <div class="row-text">
          <h2>{line.long_name || line.short_name}</h2>
          <span class="hint">
            {words.routeCounts(
              formatNumber(waiting),
              formatNumber(today.boarded),
              formatNumber(today.left_behind),
            )}
          </span>
        </div>
        <Button
          small
          icon={MapIcon}
          label={words.onlyOnMap(lineName(line))}
          pressed={chosen}
          onClick={onToggle}
        />
      </div>
      {directions.map((direction, index) => (
        <LineDiagram key={index} direction={direction} {...surroundings} />
      ))}
    </div>
  );
}

function LineDiagram({ direction, queues, vehicles }: Surroundings & { direction: RouteDirection }) {
  const { stops, buses, length_m, planned_headway_s } = direction;
  const share = (metres: number) => `${(100 * metres) / Math.max(1, length_m)}%`;
  const nameOf = ({ vehicle_id }: BusOnLine) =>
    vehicles.find(({ id }) => id === vehicle_id)?.name ?? vehicle_id;
  const waitingAt = (id: string, index: number) =>
    stops.findIndex((stop) => stop.id === id) === index &&
    queues.find(({ stop_id }) => stop_id === id)?.waiting;
  return (
    <div>
      <div class="line-diagram" aria-hidden="true">
        {unevenStretches(direction).map(({ spacing, fromM, toM }, index) => (
          <span
            key={index}
            class={`stretch ${spacing}`}
            style={{ left: share(fromM), width: share(toM - fromM) }}
          />
        ))}
        {stops.map(({ id, name, along_m }, index) => {
          const waiting = waitingAt(id, index);
          return (
            <span
              key={index}
              class={waiting ? "halt busy" : "halt"}
              title={name}
              style={{ left: share(along_m) }}
            >
              {waiting ? formatNumber(waiting) : null}
            </span>
          );
        })}
        {buses.map((bus) => (
          <span
            key={bus.vehicle_id}
            class={`runner ${bus.spacing}`}
            title={busFacts(nameOf(bus), bus)}
            style={{ left: share(bus.along_m) }}
          >
            <BusFront />
          </span>
        ))}
      </div>
      <p class="line-ends hint">
        <span>{stops[0]?.name}</span>
        <span>{planned_headway_s !== null && t.travel.every(formatDuration(planned_headway_s))}</span>
        <span>{stops.at(-1)?.name}</span>
      </p>
      <ul class="line-advice">
        {buses.map((bus) => (
          <li
            key={bus.vehicle_id}
            class={bus.spacing === "normal" && !bus.hold ? "visually-hidden" : `with-icon ${bus.spacing}`}
          >
            {bus.spacing === "gap" ? <MoveHorizontal aria-hidden /> : <Hand aria-hidden />}
            {busFacts(nameOf(bus), bus)}
          </li>
        ))}
      </ul>
    </div>
  );
}

function busFacts(name: string, { spacing, gap_s, hold, load }: BusOnLine): string {
  return facts(
    name,
    spacing !== "normal" && t.bus.spacings[spacing],
    gap_s !== null && words.behind(formatGap(gap_s)),
    hold ? words.hold(formatGap(hold.hold_s), hold.stop_name) : load && t.bus.loads[load],
  );
}
