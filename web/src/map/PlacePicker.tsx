import { LocateFixed, MapPin } from "lucide-preact";
import { useId, useState } from "preact/hooks";
import { Problem } from "../api/problem";
import type { Point } from "../api/types";
import { t } from "../i18n";
import { overview } from "../live/me";
import { currentPosition } from "../location/current-position";
import { Button } from "../ui/Button";
import { type FormValues, VERBATIM } from "../ui/Form";
import { Notice } from "../ui/States";
import { useAction } from "../ui/use-action";
import { formatPoint, parsePoint } from "./geo";
import { type MapMarker, MapView } from "./MapView";
import { DotMarker, PlaceMarker } from "./Markers";

const FIELD = "coordinates";

/** The point in a form's picker. `initial` comes back exactly if it was left alone, not rounded. */
export function pickedPoint(value: FormValues, initial?: Point | null): Point {
  const point = initial && value(FIELD) === formatPoint(initial) ? initial : parsePoint(value(FIELD));
  if (!point) throw new Problem(t.map.badCoordinates);
  return point;
}

interface PlacePickerProps {
  label: string;
  initial?: Point | null;
  tall?: boolean;
  /** Things to find one's bearings by. My last position when left out. */
  landmarks?: MapMarker[];
}

/** Chooses a point by tapping the map, from the browser's position, or by typing. */
export function PlacePicker({ label, initial, tall, landmarks = ownPosition() }: PlacePickerProps) {
  const id = useId();
  const locating = useAction();
  const [text, setText] = useState(initial ? formatPoint(initial) : "");
  const [focus, setFocus] = useState(() => {
    const home = overview.value?.account.home;
    if (initial) return [initial];
    return landmarks.length === 0 && home ? [home] : landmarks.map(({ point }) => point);
  });
  const point = parsePoint(text);
  const picked: MapMarker[] = point
    ? [{ id: "picked", point, anchor: "bottom", content: <PlaceMarker icon={MapPin} /> }]
    : [];

  function enter(entered: string) {
    setText(entered);
    const typed = parsePoint(entered);
    if (typed) setFocus([typed]);
  }

  return (
    <fieldset class={tall ? "field place-picker tall" : "field place-picker"}>
      <legend>{label}</legend>
      <MapView
        label={t.map.picker}
        markers={[...landmarks, ...picked]}
        focus={focus}
        onPick={(tapped) => setText(formatPoint(tapped))}
        onUserMove={() => setFocus([])}
      />
      <div class="inline">
        <input
          {...VERBATIM}
          name={FIELD}
          required
          aria-label={t.map.coordinates}
          aria-describedby={id}
          placeholder={t.map.coordinatesPlaceholder}
          value={text}
          onInput={(event) => enter(event.currentTarget.value)}
        />
        <Button
          icon={LocateFixed}
          busy={locating.busy}
          onClick={() => locating.run(async () => enter(formatPoint(await currentPosition())))}
        >
          {t.map.myPosition}
        </Button>
      </div>
      <p class="hint" id={id}>
        {t.map.pickerHint}
      </p>
      {locating.problem && <Notice tone="danger">{locating.problem.message}</Notice>}
    </fieldset>
  );
}

function ownPosition(): MapMarker[] {
  const location = overview.value?.location;
  return location ? [{ id: "me", point: location, content: <DotMarker /> }] : [];
}
