import "../stats/stats.css";
import "./habits.css";
import {
  AlarmClock,
  ChartColumn,
  ChevronLeft,
  ChevronRight,
  Coffee,
  Leaf,
  Timer,
  Wallet,
  Waypoints,
} from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { isDate, mondayOf } from "../calendar/dates";
import { outdate, revision, today } from "../calendar/offline/agenda";
import { t } from "../i18n";
import {
  formatCo2,
  formatDate,
  formatDistance,
  formatDuration,
  formatMoney,
  formatNumber,
} from "../i18n/format";
import { Co2Credit } from "../itinerary/ItineraryFacts";
import { MODE_ICONS } from "../itinerary/LineBadge";
import { Tile } from "../stats/Tiles";
import { addDays } from "../time/zoned";
import { Button, LinkButton } from "../ui/Button";
import { facts, List, Row } from "../ui/List";
import { Page, Section } from "../ui/Page";
import { ConfirmSheet } from "../ui/Sheet";
import { Empty } from "../ui/States";
import { useLoaded } from "../ui/use-loaded";
import { WhenLoaded } from "../ui/WhenLoaded";
import { type HabitWeek, loadHabits, switchHabits } from "./api";
import { w } from "./words";

export function HabitsPage() {
  const { week: asked } = useLocation().query;
  const monday = mondayOf(isDate(asked) ? asked : today.value);
  const report = useLoaded(monday, () => loadHabits(monday), revision.value);
  const [stopping, setStopping] = useState(false);
  const weekLink = (days: number) => `/habits?week=${addDays(monday, days)}`;

  return (
    <Page title={w.title} back="/calendar">
      <WhenLoaded loaded={report}>
        {({ on, week, week_before }) =>
          on ? (
            <>
              <div class="habit-weeks">
                <LinkButton icon={ChevronLeft} href={weekLink(-7)} label={w.earlier} />
                <h2>
                  {t.time.span(formatDate(monday), formatDate(addDays(monday, 6), { year: "numeric" }))}
                </h2>
                {monday < mondayOf(today.value) && (
                  <LinkButton icon={ChevronRight} href={weekLink(7)} label={w.later} />
                )}
              </div>
              {week.days_recorded > 0 ? (
                <Report week={week} before={week_before} />
              ) : (
                <Empty icon={ChartColumn} title={w.nothing} text={w.nothingText} />
              )}
              <Button tone="quiet" onClick={() => setStopping(true)}>
                {w.stop.confirm}
              </Button>
            </>
          ) : (
            <Empty icon={ChartColumn} title={w.offTitle} text={w.offText}>
              <Button tone="primary" onClick={() => switchHabits(true).then(outdate)}>
                {w.start}
              </Button>
            </Empty>
          )
        }
      </WhenLoaded>
      {stopping && (
        <ConfirmSheet
          question={w.stop}
          onConfirm={() => switchHabits(false).then(outdate)}
          onClose={() => setStopping(false)}
        />
      )}
    </Page>
  );
}

function Report({ week, before }: { week: HabitWeek; before: HabitWeek }) {
  const compared = (figure: (week: HabitWeek) => string, remark?: string | false) => ({
    value: figure(week),
    note: facts(remark, before.days_recorded > 0 && w.before(figure(before))),
  });
  const cost = ({ costs, unknown_costs }: HabitWeek) =>
    costs.map(formatMoney).join(" + ") || (unknown_costs > 0 ? t.travel.unknown : t.travel.free);
  const punctual = ({ on_time, late }: HabitWeek) =>
    on_time + late > 0 ? w.share(on_time, on_time + late) : t.travel.unknown;
  const lateness = facts(
    week.median_late_s !== null && week.late > 0 && w.usuallyLate(formatDuration(week.median_late_s)),
    week.unknown_arrivals > 0 && w.unseen(week.unknown_arrivals),
  );

  return (
    <>
      <dl class="tiles">
        <Tile icon={Timer} label={w.travelTime} {...compared(({ travel_s }) => formatDuration(travel_s))} />
        <Tile icon={Waypoints} label={w.trips} {...compared(({ trips }) => formatNumber(trips))} />
        <Tile
          icon={Wallet}
          label={w.cost}
          {...compared(cost, week.unknown_costs > 0 && w.unpriced(week.unknown_costs))}
        />
        <Tile icon={Leaf} label={t.travel.co2Title} {...compared(({ co2_g }) => formatCo2(co2_g))} />
        <Tile icon={AlarmClock} label={w.onTime} {...compared(punctual, lateness)} />
        <Tile
          icon={Coffee}
          label={w.breaksLost}
          {...compared(
            ({ breaks_lost }) => formatNumber(breaks_lost),
            week.breaks_shortened > 0 && w.shortened(week.breaks_shortened),
          )}
        />
      </dl>
      {week.by_mode.length > 0 && (
        <Section title={w.byMode}>
          <List>
            {week.by_mode.map(({ mode, vehicle, travel_s, distance_m, co2_g }) => (
              <Row
                key={`${mode} ${vehicle}`}
                icon={MODE_ICONS[mode]}
                title={vehicle ? t.travel.vehicles[vehicle] : t.travel.legModes[mode]}
                detail={
                  <>
                    {facts(
                      formatDuration(travel_s),
                      formatDistance(distance_m),
                      co2_g !== null && co2_g > 0 && t.travel.co2(formatCo2(co2_g)),
                    )}
                    <span
                      class="habit-share"
                      style={{ width: `${Math.min(1, travel_s / (week.travel_s || 1)) * 100}%` }}
                    />
                  </>
                }
              />
            ))}
          </List>
        </Section>
      )}
      <Co2Credit />
    </>
  );
}
