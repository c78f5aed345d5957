import { Scan } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { ActiveJourney } from "../api/types";
import { t } from "../i18n";
import { ItineraryLegs } from "../itinerary/ItineraryLegs";
import { drawItinerary } from "../itinerary/itinerary-map";
import { clock } from "../itinerary/times";
import { MapScreen } from "../map/MapScreen";
import { MapView } from "../map/MapView";
import { DotMarker } from "../map/Markers";
import { Button } from "../ui/Button";
import { useTitle } from "../ui/Page";
import { Notice } from "../ui/States";
import { JourneyStatus } from "./JourneyStatus";
import { isUnderWay } from "./stage";

interface JourneyScreenProps {
  title: string;
  journey: ActiveJourney;
  /** Under the present step. */
  alert?: ComponentChildren;
  /** Above the legs. */
  children: ComponentChildren;
  footer?: ComponentChildren;
}

/** A journey as it goes, for the traveller and for whoever has its link. */
export function JourneyScreen({ title, journey, alert, children, footer }: JourneyScreenProps) {
  const { itinerary, progress, destination_name, replanned } = journey;
  const [dragged, setDragged] = useState(false);
  const { lines, markers, focus } = useMemo(
    () => drawItinerary(itinerary, destination_name),
    [itinerary, destination_name],
  );
  const underWay = isUnderWay(journey);
  const drawn = useMemo(
    () => lines.map((line, leg) => ({ ...line, faint: underWay && leg < progress.leg })),
    [lines, underWay, progress.leg],
  );
  const traveller = progress.location
    ? [{ id: "traveller", point: progress.location, content: <DotMarker /> }]
    : [];
  useTitle(title);

  return (
    <MapScreen
      top={
        <>
          <JourneyStatus journey={journey} />
          <div role="alert">{alert}</div>
        </>
      }
      map={
        <>
          <MapView
            label={t.journeys.map}
            lines={drawn}
            markers={[...markers, ...traveller]}
            focus={dragged ? null : focus}
            onUserMove={() => setDragged(true)}
          />
          <div class="map-buttons end">
            <Button
              icon={Scan}
              label={t.journeys.showAll}
              pressed={!dragged}
              onClick={() => setDragged(false)}
            />
          </div>
        </>
      }
    >
      <h1>{title}</h1>
      {replanned && underWay && (
        <div role="status">
          <Notice tone="warning">
            {t.journeys.setbacks[replanned.after]}{" "}
            {replanned.found_a_way ? t.journeys.replanned(clock(replanned.at)) : t.journeys.stranded}
          </Notice>
        </div>
      )}
      {children}
      <ItineraryLegs itinerary={itinerary} toName={destination_name} progress={progress} />
      {footer}
    </MapScreen>
  );
}
