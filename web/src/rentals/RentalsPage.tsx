import "./rentals.css";
import { Bike, Footprints, Route } from "lucide-preact";
import { useState } from "preact/hooks";
import { answer, client } from "../api/client";
import type { Point, SharedVehicles } from "../api/types";
import { staleness } from "../feeds/Stale";
import { t } from "../i18n";
import { formatDistance, formatNumber } from "../i18n/format";
import { goLink } from "../journeys/search-link";
import { MapScreen } from "../map/MapScreen";
import type { MapMarker } from "../map/MapView";
import { CentreField, WithCentre } from "../nearby/CentreField";
import { NearbyMap } from "../nearby/NearbyMap";
import { useCentre } from "../nearby/use-centre";
import { LinkButton } from "../ui/Button";
import { Segmented } from "../ui/Choice";
import { facts, Row } from "../ui/List";
import { OutsideLink } from "../ui/OutsideLink";
import { useTitle } from "../ui/Page";
import { Sheet } from "../ui/Sheet";
import { Empty, Notice } from "../ui/States";
import { useRefreshed } from "../ui/use-refreshed";
import { WhenLoaded } from "../ui/WhenLoaded";
import { KINDS, type Kind, kindsAt, kindsFor } from "./fleet";

const RADIUS_M = 2_000;
/** More than are shown, so that a few docks are still found among hundreds of scooters. */
const MAX_LOADED = 400;
const MAX_SHOWN = 40;
const REFRESH_MS = 20_000;
const words = t.rentals;

type Spot = SharedVehicles & { kinds: Kind[] };

async function loadSpots({ lat, lon }: Point): Promise<Spot[]> {
  const query = { lat, lon, radius_m: RADIUS_M, limit: MAX_LOADED };
  const { items } = await answer(client.GET("/api/v1/shared-vehicles", { params: { query } }));
  return items.map((spot) => ({ ...spot, kinds: kindsFor(spot, items) }));
}

export function RentalsPage() {
  const centre = useCentre("/rentals");
  const { place } = centre;
  const [kind, setKind] = useState<Kind | "all">("all");
  const [openedId, open] = useState<string | null>(null);
  const around = `${place?.lat},${place?.lon}`;
  const loaded = useRefreshed(around, async () => (place ? loadSpots(place) : undefined), REFRESH_MS);
  const spots = (loaded.data ?? [])
    .filter(({ kinds }) => kind === "all" || kinds.includes(kind))
    .slice(0, MAX_SHOWN);
  const opened = loaded.data?.find(({ id }) => id === openedId);
  const markers = spots.map(
    (spot): MapMarker => ({
      id: spot.id,
      point: spot,
      clusters: true,
      content: <SpotMarker spot={spot} />,
      onClick: () => open(spot.id),
    }),
  );
  useTitle(words.title);

  return (
    <MapScreen
      view={`${around} ${kind}`}
      top={
        <>
          <h1 class="visually-hidden">{words.title}</h1>
          <CentreField label={words.near} centre={centre} />
          <div class="nearby-controls">
            <Segmented label={words.show} options={words.kinds} value={kind} onChange={setKind} />
          </div>
        </>
      }
      map={<NearbyMap label={words.map} centre={centre} markers={markers} />}
    >
      <WithCentre centre={centre}>
        {() => (
          <WhenLoaded loaded={loaded}>
            {() =>
              spots.length === 0 ? (
                <Empty icon={Bike} title={words.noneTitle} text={words.noneText(formatDistance(RADIUS_M))} />
              ) : (
                <ul class="list" aria-label={words.title}>
                  {spots.map((spot) => (
                    <Row
                      key={spot.id}
                      icon={iconOf(spot)}
                      title={titleOf(spot)}
                      detail={facts(formatDistance(spot.distance_m), offerOf(spot), staleness(spot))}
                      onClick={() => open(spot.id)}
                    />
                  ))}
                </ul>
              )
            }
          </WhenLoaded>
        )}
      </WithCentre>
      {opened && <SpotSheet spot={opened} onClose={() => open(null)} />}
    </MapScreen>
  );
}

function iconOf({ kinds: [kind = "bikes"] }: Spot) {
  return KINDS[kind].icon;
}

function titleOf({ name, is_dock, kinds: [kind] }: Spot): string {
  return name ?? (is_dock || !kind ? words.dock : words.one[kind]);
}

function offerOf(spot: Spot): string {
  const { is_dock, operator, free_docks, range_m } = spot;
  if (!is_dock) return facts(operator, range_m !== null && words.range(formatDistance(range_m)));
  const held = facts(...kindsAt(spot).map((kind) => words.count[kind](spot[kind])));
  return facts(held || words.empty, free_docks !== null && words.freeDocks(free_docks));
}

function SpotMarker({ spot }: { spot: Spot }) {
  const Icon = iconOf(spot);
  const total = spot.bikes + spot.scooters + spot.cars;
  return (
    <div class={`marker tally rental ${total > 0 ? spot.kinds[0] : "empty"}`} title={titleOf(spot)}>
      <Icon />
      {spot.is_dock && <span>{formatNumber(total)}</span>}
    </div>
  );
}

function SpotSheet({ spot, onClose }: { spot: Spot; onClose(): void }) {
  const place = { name: titleOf(spot), lat: spot.lat, lon: spot.lon };
  const modes = kindsAt(spot).map((kind) => KINDS[kind].mode);
  const stale = staleness(spot);
  return (
    <Sheet lightDismiss title={place.name} onClose={onClose}>
      <p>{facts(formatDistance(spot.distance_m), spot.is_dock && spot.operator, offerOf(spot))}</p>
      {stale && <Notice tone="warning">{stale}</Notice>}
      <div class="button-row">
        <LinkButton small icon={Footprints} href={goLink({ to: place, modes: ["walk"] })}>
          {words.walkThere}
        </LinkButton>
        {modes.length > 0 && (
          <LinkButton small icon={Route} href={goLink({ from: place, modes })}>
            {words.rideFromHere}
          </LinkButton>
        )}
        <OutsideLink button href={spot.url}>
          {t.travel.rentFrom(spot.operator)}
        </OutsideLink>
      </div>
    </Sheet>
  );
}
