import "./nearby.css";
import { MapPin, Search } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import type { Point } from "../api/types";
import { t } from "../i18n";
import { distanceM } from "../map/geo";
import { type MapMarker, MapView } from "../map/MapView";
import { PlaceMarker } from "../map/Markers";
import { Button } from "../ui/Button";
import type { Centre } from "./use-centre";

/** The map opens on this many of the nearest. */
const IN_FOCUS = 6;
/** Red and green mean full and free here. */
const CENTRE_COLOUR = "#34466b";

interface NearbyMapProps {
  label: string;
  centre: Centre;
  /** Nearest first. */
  markers: MapMarker[];
  /** Shown close up, in place of the nearest. */
  selected?: Point;
}

/** Things around a centre. Once dragged, it offers to search where it has come to. */
export function NearbyMap({ label, centre, markers, selected }: NearbyMapProps) {
  const { place, here } = centre;
  const [dragged, setDragged] = useState(false);
  const [middle, setMiddle] = useState<Point | null>(null);
  useEffect(() => setDragged(false), [place?.lat, place?.lon, selected?.lat, selected?.lon]);

  const own: MapMarker[] = here
    ? [
        {
          id: "me",
          point: here,
          content: <div class="marker dot" style={{ backgroundColor: CENTRE_COLOUR }} />,
        },
      ]
    : [];
  if (place && !(here && distanceM(here, place) === 0))
    own.push({
      id: "centre",
      point: place,
      anchor: "bottom",
      content: <PlaceMarker icon={MapPin} colour={CENTRE_COLOUR} />,
    });
  const nearest = markers.slice(0, IN_FOCUS).map(({ point }) => point);
  const focus = (selected ? [selected] : place ? [place, ...nearest] : []).map(({ lat, lon }) => ({
    lat,
    lon,
  }));

  function searchHere({ lat, lon }: Point) {
    centre.choose({ lat: Number(lat.toFixed(5)), lon: Number(lon.toFixed(5)), name: t.nearby.mapArea });
  }

  return (
    <>
      <MapView
        label={label}
        markers={[...markers, ...own]}
        focus={dragged ? null : focus}
        margin={0.14}
        onUserMove={() => setDragged(true)}
        onRest={setMiddle}
      />
      {dragged && middle && (
        <div class="map-buttons start">
          <Button icon={Search} small onClick={() => searchHere(middle)}>
            {t.nearby.searchHere}
          </Button>
        </div>
      )}
    </>
  );
}
