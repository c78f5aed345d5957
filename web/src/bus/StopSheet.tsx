import { t } from "../i18n";
import { formatDistance } from "../i18n/format";
import { CentreField } from "../nearby/CentreField";
import type { Centre } from "../nearby/use-centre";
import type { loadStopsNear } from "../stops/api";
import { stopIcon } from "../stops/NearbyStops";
import { facts, List, Row } from "../ui/List";
import { Sheet } from "../ui/Sheet";
import type { Loaded } from "../ui/use-loaded";
import { WhenLoaded } from "../ui/WhenLoaded";

const MAX_LISTED = 8;

interface StopSheetProps {
  centre: Centre;
  stops: Loaded<Awaited<ReturnType<typeof loadStopsNear>> | null | undefined>;
  onChoose(stopId: string): void;
  onClose(): void;
}

export function StopSheet({ centre, stops, onChoose, onClose }: StopSheetProps) {
  function choose(id: string) {
    onChoose(id);
    onClose();
  }

  const search: Centre = {
    ...centre,
    choose: (place) => (place.stop_id ? choose(place.stop_id) : centre.choose(place)),
  };
  return (
    <Sheet lightDismiss title={t.bus.chooseStop} onClose={onClose}>
      <CentreField label={t.bus.searchStop} centre={search} />
      <WhenLoaded loaded={stops}>
        {(found) =>
          found?.length ? (
            <List>
              {found.slice(0, MAX_LISTED).map((stop) => (
                <Row
                  key={stop.id}
                  icon={stopIcon(stop)}
                  title={stop.name}
                  detail={facts(stop.code && t.stops.code(stop.code), formatDistance(stop.distance_m))}
                  onClick={() => choose(stop.id)}
                />
              ))}
            </List>
          ) : (
            <p class="hint">{t.stops.noneNearby}</p>
          )
        }
      </WhenLoaded>
    </Sheet>
  );
}
