import "./stats.css";
import { Download, Footprints, Upload } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Stats } from "../api/types";
import { AwaitingServer } from "../app/AwaitingServer";
import { t } from "../i18n";
import { overview, timeZone, todayStats } from "../live/me";
import { RecordSwitch } from "../location/RecordSwitch";
import { now } from "../time/clock";
import { toLocal } from "../time/zoned";
import { Button } from "../ui/Button";
import { Page } from "../ui/Page";
import { Empty, Failure, Loading } from "../ui/States";
import { useLoaded } from "../ui/use-loaded";
import { loadStats } from "./api";
import { Charts } from "./Charts";
import { HistoryMap } from "./HistoryMap";
import { RangePicker, rangeOf, type Selection } from "./RangePicker";
import { type DayRange, periodOf } from "./range";
import { BeaconStats, Places, Trips } from "./StatLists";
import { Tiles } from "./Tiles";
import { ExportSheet, ImportSheet } from "./TransferSheets";

export function StatsPage() {
  const [selection, setSelection] = useState<Selection>("today");
  const [sheet, setSheet] = useState<"import" | "export" | null>(null);
  const [imports, setImports] = useState(0);
  const range = rangeOf(selection, toLocal(now.value, timeZone.value).date);
  const close = () => setSheet(null);

  return (
    <Page
      wide
      title={t.stats.title}
      action={
        <div class="inline">
          <Button icon={Upload} small onClick={() => setSheet("import")}>
            {t.transfer.import}
          </Button>
          <Button icon={Download} small onClick={() => setSheet("export")}>
            {t.transfer.export}
          </Button>
        </div>
      }
    >
      <RangePicker selection={selection} range={range} onChange={setSelection} />
      {/* The account's time zone decides where the days begin. */}
      {overview.value ? <RangeStats key={imports} range={range} /> : <AwaitingServer />}
      {sheet === "export" && <ExportSheet range={range} onClose={close} />}
      {sheet === "import" && (
        <ImportSheet onImported={() => setImports(imports + 1)} onShow={setSelection} onClose={close} />
      )}
    </Page>
  );
}

function RangeStats({ range }: { range: DayRange }) {
  const period = periodOf(range, timeZone.value);
  const loaded = useLoaded(JSON.stringify(period), () => loadStats(period));
  const live = todayStats.value;
  const isToday = live && range.first === range.last && Date.parse(live.from) === Date.parse(period.from);
  const stats = isToday ? live : loaded.data;

  if (stats) return <Figures stats={stats} range={range} />;
  return loaded.problem ? <Failure message={loaded.problem.message} onRetry={loaded.retry} /> : <Loading />;
}

function Figures({ stats, range }: { stats: Stats; range: DayRange }) {
  if (stats.fixes + stats.pings === 0) {
    return (
      <Empty icon={Footprints} title={t.stats.emptyTitle} text={t.stats.emptyText}>
        <RecordSwitch />
      </Empty>
    );
  }
  return (
    <>
      <Tiles stats={stats} />
      <HistoryMap stats={stats} range={range} />
      <Charts stats={stats} range={range} />
      <div class="columns">
        <Trips trips={stats.trips} />
        <Places places={stats.places} />
        <BeaconStats beacons={stats.beacons} />
      </div>
    </>
  );
}
