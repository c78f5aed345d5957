import { useMemo, useState } from "preact/hooks";
import type { Stats } from "../api/types";
import { t } from "../i18n";
import { timeZone } from "../live/me";
import { MapView } from "../map/MapView";
import { DotMarker } from "../map/Markers";
import { Section } from "../ui/Page";
import { Failure, Notice } from "../ui/States";
import { canvasTheme } from "../ui/theme";
import { useLoaded } from "../ui/use-loaded";
import { loadTrack, MAX_TRACK_DAYS } from "./api";
import { type DayRange, dayCount, type Period, periodOf } from "./range";

/** Live figures change with every fix; the track is fetched again only after this much more. */
const REDRAW_EVERY_M = 100;
const MAX_MARKERS = 50;

export function HistoryMap({ stats, range }: { stats: Stats; range: DayRange }) {
  const period = periodOf(range, timeZone.value);
  const drawable = dayCount(range) <= MAX_TRACK_DAYS;
  if (stats.distance_m === 0 && stats.places.length === 0) return null;
  return (
    <Section title={t.stats.history}>
      {drawable ? (
        <TrackMap key={JSON.stringify(period)} stats={stats} period={period} />
      ) : (
        <Notice>{t.stats.tooLongForMap(MAX_TRACK_DAYS)}</Notice>
      )}
    </Section>
  );
}

function TrackMap({ stats, period }: { stats: Stats; period: Period }) {
  const track = useLoaded("track", () => loadTrack(period), Math.floor(stats.distance_m / REDRAW_EVERY_M));
  const [moved, setMoved] = useState(false);
  const colour = canvasTheme().token("accent");

  const lines = useMemo(
    () =>
      (track.data?.lines ?? []).map((line) => ({
        colour,
        points: line.map(([lon = 0, lat = 0]) => ({ lat, lon })),
      })),
    [track.data, colour],
  );
  const everything = useMemo(
    () => [...lines.flatMap(({ points }) => points), ...stats.places.map(({ lat, lon }) => ({ lat, lon }))],
    [lines, stats.places],
  );
  const markers = stats.places.slice(0, MAX_MARKERS).map((place, index) => ({
    id: String(index),
    point: place,
    content: <DotMarker text={String(index + 1)} />,
  }));

  if (track.problem) return <Failure message={track.problem.message} onRetry={track.retry} />;
  return (
    <div class="history-map">
      <MapView
        label={t.stats.historyMap}
        markers={markers}
        lines={lines}
        focus={moved ? null : everything}
        margin={0.08}
        inScrollingPage
        onUserMove={() => setMoved(true)}
      />
    </div>
  );
}
