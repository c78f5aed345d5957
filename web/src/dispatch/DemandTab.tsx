import { Download } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Schemas } from "../bus/types";
import { t } from "../i18n";
import { formatDate, formatNumber } from "../i18n/format";
import { BarChart, type Scale } from "../stats/BarChart";
import { RangePicker, rangeOf, type Selection } from "../stats/RangePicker";
import { periodOf } from "../stats/range";
import { Button } from "../ui/Button";
import { Segmented } from "../ui/Choice";
import { saveFile } from "../ui/download";
import { Section } from "../ui/Page";
import { useRefreshed } from "../ui/use-refreshed";
import { WhenLoaded } from "../ui/WhenLoaded";
import { exportArrivals, exportDemand, loadCharts } from "./api";
import { operatorToday, operatorZone, RouteSelect, Table } from "./parts";
import { weekdayName } from "./weekdays";

const REFRESH_MS = 60_000;
const RIDERS: Scale = { unit: 1, format: (riders) => formatNumber(riders) };
const { tallies, demand: words } = t.dispatch;

type Measure = keyof typeof tallies;
const MEASURES = Object.keys(tallies) as Measure[];

export function DemandTab() {
  const [selection, select] = useState<Selection>("week");
  const [routeId, setRouteId] = useState("");
  const [measure, setMeasure] = useState<Measure>("requests");
  const range = rangeOf(selection, operatorToday());
  const query = { ...periodOf(range, operatorZone()), route_id: routeId || undefined };
  const charts = useRefreshed(JSON.stringify(query), () => loadCharts(query), REFRESH_MS);

  const saveDemand = async () =>
    saveFile(`demand-${range.first}-${range.last}.csv`, await exportDemand(query));
  const lastDay = periodOf({ ...range, first: range.last }, operatorZone());
  const saveArrivals = async () => saveFile(`arrivals-${range.last}.csv`, await exportArrivals(lastDay));
  const bars = (all: Schemas["Tally"][], label: (index: number) => string) =>
    all.map((tally, index) => ({ label: label(index), value: tally[measure] }));

  return (
    <>
      <div class="desk-controls">
        <RangePicker selection={selection} range={range} onChange={select} />
        <RouteSelect none={words.allRoutes} onChange={setRouteId} />
        <Button icon={Download} onClick={saveDemand}>
          {words.exportDemand}
        </Button>
        <Button icon={Download} onClick={saveArrivals}>
          {words.exportArrivals(formatDate(range.last))}
        </Button>
      </div>
      <WhenLoaded loaded={charts}>
        {({ by_hour, by_weekday, by_route, by_stop }) => (
          <>
            <Section title={words.when}>
              <Segmented label={words.measure} options={tallies} value={measure} onChange={setMeasure} />
              <div class="desk-columns">
                <BarChart title={words.byHour} scale={RIDERS} bars={bars(by_hour, (hour) => `${hour}:00`)} />
                <BarChart title={words.byWeekday} scale={RIDERS} bars={bars(by_weekday, weekdayName)} />
              </div>
              <p class="hint">{words.kept(operatorZone())}</p>
            </Section>
            <div class="desk-columns">
              <Ranking title={words.byRoute} heading={t.dispatch.route} tallied={by_route} by={measure} />
              <Ranking title={words.byStop} heading={t.dispatch.stop} tallied={by_stop} by={measure} />
            </div>
          </>
        )}
      </WhenLoaded>
    </>
  );
}

interface RankingProps {
  title: string;
  heading: string;
  tallied: Schemas["NamedTally"][];
  by: Measure;
}

function Ranking({ title, heading, tallied, by }: RankingProps) {
  const rows = tallied
    .toSorted((a, b) => b[by] - a[by])
    .map((tally) => [tally.name || tally.id, ...MEASURES.map((measure) => formatNumber(tally[measure]))]);
  return (
    <Section title={title}>
      <Table label={title} headings={[heading, ...Object.values(tallies)]} rows={rows} none={words.none} />
    </Section>
  );
}
