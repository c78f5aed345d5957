import { CalendarClock, History, Pause, Play } from "lucide-preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { busMarker } from "../bus/bus-map";
import { formatSpan, hoursFromNow, moment, type Span, useSpanFields } from "../bus/period";
import type { Schemas } from "../bus/types";
import { type Closable, FormSheet, useSheet } from "../bus/use-sheet";
import { t } from "../i18n";
import { formatNumber } from "../i18n/format";
import { lineName } from "../itinerary/LineBadge";
import { MapView } from "../map/MapView";
import { Button } from "../ui/Button";
import { Section } from "../ui/Page";
import { Empty } from "../ui/States";
import { useLoaded } from "../ui/use-loaded";
import { WhenLoaded } from "../ui/WhenLoaded";
import { loadReplay } from "./api";
import { queueMarkers, useRouteShapes } from "./fleet-map";
import { useLines } from "./parts";

const FRAME_MS = 200;
const words = t.dispatch.replay;

type Replay = Schemas["Replay"];

const hasAnything = ({ vehicles, waiting }: Schemas["ReplayFrame"]) => vehicles.length + waiting.length > 0;

export function ReplayTab() {
  const [span, setSpan] = useState(() => hoursFromNow(-1, 0));
  const { sheet, open, close } = useSheet();
  const replay = useLoaded(JSON.stringify(span), () => loadReplay({ from: span.start, to: span.end }));
  const choose = (
    <Button
      small
      icon={CalendarClock}
      onClick={() => open(<SpanSheet span={span} onChoose={setSpan} onClose={close} />)}
    >
      {words.choose}
    </Button>
  );
  return (
    <Section title={formatSpan(span)} action={choose}>
      <WhenLoaded loaded={replay}>
        {(data) =>
          data.frames.some(hasAnything) ? (
            <Player {...data} />
          ) : (
            <Empty icon={History} title={words.emptyTitle} text={words.emptyText} />
          )
        }
      </WhenLoaded>
      {sheet}
    </Section>
  );
}

function SpanSheet({ span, onChoose, onClose }: { span: Span; onChoose(span: Span): void } & Closable) {
  const { fields, read } = useSpanFields(span);
  return (
    <FormSheet
      title={words.choose}
      submit={words.show}
      onSubmit={async () => onChoose(read())}
      onClose={onClose}
    >
      {fields}
    </FormSheet>
  );
}

function Player({ frames, stops }: Replay) {
  const [index, setIndex] = useState(() => frames.findIndex(hasAnything));
  const [playing, setPlaying] = useState(false);
  const last = frames.length - 1;
  const allLines = useLines().data;
  const seen = useMemo(() => frames.flatMap(({ vehicles, waiting }) => [...waiting, ...vehicles]), [frames]);
  const routeIds = useMemo(() => [...new Set(seen.flatMap(({ route_id }) => route_id ?? []))], [seen]);
  const { lines, extent } = useRouteShapes(routeIds);

  useEffect(() => {
    if (!playing) return;
    if (index >= last) return setPlaying(false);
    const timer = setTimeout(() => setIndex(index + 1), FRAME_MS);
    return () => clearTimeout(timer);
  }, [playing, index]);

  function toggle() {
    if (!playing && index >= last) setIndex(0);
    setPlaying(!playing);
  }

  const frame = frames[index];
  if (!frame) return null;
  const buses = frame.vehicles.map((vehicle) => {
    const line = allLines?.find(({ route_id }) => route_id === vehicle.route_id);
    return busMarker({ id: vehicle.id, point: vehicle, line, label: line ? lineName(line) : vehicle.id });
  });
  const queues = frame.waiting.map((queue) => ({
    ...queue,
    location: stops.find(({ id }) => id === queue.stop_id),
  }));
  const waiting = queues.reduce((sum, queue) => sum + queue.waiting, 0);
  const focus = extent.length > 0 ? extent : [...stops, ...(frames.find(hasAnything)?.vehicles ?? [])];
  return (
    <div class="replay stack">
      <div class="card">
        <output aria-live="off">{moment(frame.at)}</output>
        <p class="hint">{words.counts(formatNumber(buses.length), formatNumber(waiting))}</p>
        <div class="inline">
          <Button
            icon={playing ? Pause : Play}
            tone="primary"
            label={playing ? words.pause : words.play}
            onClick={toggle}
          />
          <input
            type="range"
            aria-label={words.time}
            aria-valuetext={moment(frame.at)}
            max={last}
            value={index}
            onInput={(event) => setIndex(event.currentTarget.valueAsNumber)}
          />
        </div>
      </div>
      <MapView
        inScrollingPage
        label={t.dispatch.live.map}
        markers={[...buses, ...queueMarkers(queues)]}
        lines={lines}
        focus={focus}
        margin={0.1}
      />
    </div>
  );
}
