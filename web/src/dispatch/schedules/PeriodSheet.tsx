import { useState } from "preact/hooks";
import type { Schemas } from "../../bus/types";
import { type Closable, FormSheet } from "../../bus/use-sheet";
import { t } from "../../i18n";
import { formatNumber } from "../../i18n/format";
import { Segmented } from "../../ui/Choice";
import { Field, type FormValues } from "../../ui/Form";
import { Sheet } from "../../ui/Sheet";
import { Table } from "../parts";
import { WEEKDAYS, weekdayName } from "../weekdays";
import { editPeriod } from "./api";

const words = t.dispatch.schedules;

type Period = Schemas["ServicePeriod"];

export function periodName({ start_s, end_s }: Period): string {
  const hour = (seconds: number) => `${String(Math.floor(seconds / 3_600) % 24).padStart(2, "0")}:00`;
  return t.time.span(hour(start_s), hour(end_s));
}

export function formatHeadway({ headway_s }: Schemas["ServiceLevel"]): string {
  return headway_s === null ? words.noService : words.minutes(formatNumber(headway_s / 60, 1));
}

interface PeriodSheetProps extends Closable {
  /** Null for a published plan, which can only be read. */
  planId: string | null;
  routeId: string;
  period: Period;
}

export function PeriodSheet({ planId, routeId, period, onClose }: PeriodSheetProps) {
  const [by, setBy] = useState<keyof typeof words.editBy>("buses");
  const { start_s, service, proposed, averages } = period;
  const rows = averages.map(({ weekday, days, requests, left_behind, busiest_five_minutes }) => [
    weekday ? weekdayName(WEEKDAYS.indexOf(weekday)) : words.anyDay,
    ...[days, requests, left_behind, busiest_five_minutes].map((figure) => formatNumber(figure, 1)),
  ]);
  const figures = (
    <>
      <p class="muted">{words.averagesText}</p>
      <Table
        label={words.figuresFor(periodName(period))}
        headings={Object.values(words.averages)}
        rows={rows}
        none={words.noAverages}
      />
    </>
  );
  if (planId === null) {
    return (
      <Sheet lightDismiss title={periodName(period)} onClose={onClose}>
        {figures}
      </Sheet>
    );
  }

  const save = (value: FormValues) => {
    const amount = Number(value(by));
    return editPeriod(planId, {
      route_id: routeId,
      start_s,
      [by]: by === "buses" ? amount : Math.round(amount * 60),
    });
  };
  const amount =
    by === "buses"
      ? { min: 0, max: 1_000, defaultValue: String(service.buses) }
      : {
          min: 1,
          max: 180,
          step: 0.1,
          defaultValue: service.headway_s ? (service.headway_s / 60).toFixed(1) : "",
        };
  return (
    <FormSheet title={periodName(period)} submit={t.common.save} onSubmit={save} onClose={onClose}>
      {figures}
      <Segmented label={words.setBy} options={words.editBy} value={by} onChange={setBy} />
      <Field
        key={by}
        {...amount}
        required
        type="number"
        name={by}
        label={words.amounts[by]}
        hint={words.proposal(words.busCount(proposed.buses), formatHeadway(proposed))}
      />
    </FormSheet>
  );
}
