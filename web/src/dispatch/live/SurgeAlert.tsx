import { Send } from "lucide-preact";
import type { Line } from "../../api/types";
import type { Dispatch, Surge } from "../../bus/types";
import { t } from "../../i18n";
import { formatDuration, formatNumber } from "../../i18n/format";
import { LineBadge, lineName } from "../../itinerary/LineBadge";
import { clock } from "../../itinerary/times";
import { Button } from "../../ui/Button";
import { facts } from "../../ui/List";
import { sendSpare } from "../api";
import { CallBackButton, dispatchState } from "./Spares";

const words = t.dispatch.surge;
const inMinutes = (seconds: number) => formatDuration(Math.max(60, seconds));

interface SurgeAlertProps {
  line: Line;
  surge: Surge;
  dispatches: Dispatch[];
}

export function SurgeAlert({ line, surge, dispatches }: SurgeAlertProps) {
  const { short, stop_name, since } = surge;
  const sent = dispatches.filter(({ route_id }) => route_id === line.route_id);
  return (
    <section class={short > 0 ? "surge" : "surge covered"} aria-label={words.on(lineName(line))}>
      <div class="surge-summary">
        <h2 class="inline">
          <LineBadge line={line} />
          <span role="alert">{words.at(stop_name)}</span>
          <span class="hint">{words.since(clock(since))}</span>
        </h2>
        <p>{short > 0 ? words.short(short) : words.covered}</p>
        {sent.map((dispatch) => (
          <p key={dispatch.id} class="inline">
            <strong>{facts(dispatch.vehicle_name, dispatchState(dispatch))}</strong>
            <CallBackButton dispatch={dispatch} />
          </p>
        ))}
      </div>
      {short > 0 && <Comparison line={line} surge={surge} />}
    </section>
  );
}

function Comparison({ line, surge: { advice, stop_id } }: Omit<SurgeAlertProps, "dispatches">) {
  if (!advice) return <p>{words.noRoad}</p>;
  const { vehicle_id, next_bus_in_s, worthwhile } = advice;
  return (
    <>
      <div class="surge-option">
        <h3>{words.wait}</h3>
        <strong>{next_bus_in_s === null ? t.bus.noneComing : words.nextIn(inMinutes(next_bus_in_s))}</strong>
        <span class="hint">{words.minutesWaited(formatNumber(advice.rider_minutes_without))}</span>
      </div>
      <div class={worthwhile ? "surge-option better" : "surge-option"}>
        <h3>{facts(words.withSpare, worthwhile && words.recommended)}</h3>
        <strong>{words.thereIn(inMinutes(advice.spare_in_s))}</strong>
        <span class="hint">
          {facts(words.saves(formatNumber(advice.rider_minutes_saved)), words.carries(advice.riders_carried))}
        </span>
      </div>
      <div class="surge-action">
        {vehicle_id && (
          <Button
            icon={Send}
            tone={worthwhile ? "primary" : "plain"}
            onClick={() => sendSpare({ route_id: line.route_id, stop_id, vehicle_id })}
          >
            {words.send}
          </Button>
        )}
        <span>{words.sparesLeft(advice.spares_left)}</span>
      </div>
    </>
  );
}
