import "./parking.css";
import { ArrowLeft, SquareParking, Upload } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation, useRoute } from "preact-iso";
import type { CarPark, ParkingPreferences } from "../api/types";
import { t } from "../i18n";
import { formatDistance } from "../i18n/format";
import { overview } from "../live/me";
import { MapScreen } from "../map/MapScreen";
import type { MapMarker } from "../map/MapView";
import { CentreField, WithCentre } from "../nearby/CentreField";
import { NearbyMap } from "../nearby/NearbyMap";
import { type Centre, useCentre, withQuery } from "../nearby/use-centre";
import { Button, LinkButton } from "../ui/Button";
import { List } from "../ui/List";
import { Section, useTitle } from "../ui/Page";
import { Empty } from "../ui/States";
import { WhenLoaded } from "../ui/WhenLoaded";
import { USUAL_RADIUS_M } from "./api";
import { CarParkDetails } from "./CarParkDetails";
import { CarParkMarker, CarParkRow, carParkLink, FavouriteButton, nameOf } from "./CarParkRow";
import { ImportSheet } from "./ImportSheet";
import { filterCount, ParkingControls } from "./ParkingControls";
import { SitesSheet } from "./SitesSheet";
import { readStay, type Stay, stayQuery } from "./stay";
import { type Parking, useParking } from "./use-parking";

const words = t.parking;

export function ParkingPage() {
  const { path, query, route } = useLocation();
  const { id } = useRoute().params;
  const centre = useCentre("/parking");
  const stay = readStay(query);
  const parking = useParking(centre.place, stay, id);
  const { mine, near, open } = parking;
  const isManager = overview.value?.account.roles.includes("manager") ?? false;
  const back = withQuery("/parking", query);
  useTitle(open.data ? nameOf(open.data) : words.title);

  const others = near.data?.filter((park) => park.id !== open.data?.id) ?? [];
  const markers = (open.data ? [...others, open.data] : others).map(
    (park): MapMarker => ({
      id: park.id,
      point: park,
      clusters: park.id !== id,
      content: <CarParkMarker park={park} selected={park.id === id} />,
      onClick: () => route(carParkLink(park.id, query)),
    }),
  );

  function panel(wishes: ParkingPreferences) {
    if (!id) return <CarParkLists {...{ parking, centre, stay, wishes, isManager }} />;
    return (
      <>
        {!open.data && (
          <LinkButton icon={ArrowLeft} small href={back}>
            {words.all}
          </LinkButton>
        )}
        <WhenLoaded loaded={open}>
          {(park) => (
            <CarParkDetails
              {...{ park, stay, back, isManager }}
              vehicle={wishes.vehicle}
              centre={centre.place}
              onChanged={parking.refresh}
            />
          )}
        </WhenLoaded>
      </>
    );
  }

  return (
    <MapScreen
      view={id ?? centre.place?.name}
      top={
        <>
          <h1 class="visually-hidden">{words.title}</h1>
          <CentreField label={words.near} centre={centre} />
          {mine.data && (
            <ParkingControls
              stay={stay}
              wishes={mine.data.preferences}
              onStay={(chosen) => route(withQuery(path, { ...query, ...stayQuery(chosen) }), true)}
              onSaved={mine.refresh}
            />
          )}
        </>
      }
      map={<NearbyMap label={words.map} centre={centre} markers={markers} selected={open.data} />}
    >
      <WhenLoaded loaded={mine.data ? { ...mine, problem: undefined } : mine}>
        {({ preferences }) => panel(preferences)}
      </WhenLoaded>
    </MapScreen>
  );
}

interface ListsProps {
  parking: Parking;
  centre: Centre;
  stay: Stay;
  wishes: ParkingPreferences;
  isManager: boolean;
}

function CarParkLists({ parking, centre, stay, wishes, isManager }: ListsProps) {
  const { near, favourites, mine, showMore } = parking;
  const { query } = useLocation();
  const [sheet, setSheet] = useState<"sites" | "import" | null>(null);
  const close = () => setSheet(null);
  const elsewhere = favourites.filter(({ id }) => !near.data?.some((park) => park.id === id));
  const radius = formatDistance(wishes.radius_m ?? USUAL_RADIUS_M);
  const rows = (parks: CarPark[], costed: Stay) => (
    <List>
      {parks.map((park) => (
        <CarParkRow
          key={park.id}
          park={park}
          stay={costed}
          href={carParkLink(park.id, query)}
          action={<FavouriteButton park={park} onChanged={mine.refresh} />}
        />
      ))}
    </List>
  );

  return (
    <>
      <WithCentre centre={centre}>
        {() => (
          <WhenLoaded loaded={near}>
            {(parks) =>
              parks.length === 0 ? (
                <Empty
                  icon={SquareParking}
                  title={words.noneWithin(radius)}
                  text={filterCount(wishes) > 0 ? words.noneFiltered : words.noneText}
                />
              ) : (
                <Section title={words.nearest}>
                  {rows(parks, stay)}
                  {showMore && (
                    <Button tone="quiet" onClick={showMore}>
                      {t.common.showMore}
                    </Button>
                  )}
                </Section>
              )
            }
          </WhenLoaded>
        )}
      </WithCentre>
      {elsewhere.length > 0 && (near.data || !centre.place) && (
        <Section title={words.otherFavourites}>{rows(elsewhere, readStay({}))}</Section>
      )}
      {isManager && (
        <div class="button-row">
          <Button icon={SquareParking} small onClick={() => setSheet("sites")}>
            {words.sites.title}
          </Button>
          <Button icon={Upload} small onClick={() => setSheet("import")}>
            {words.sites.import}
          </Button>
        </div>
      )}
      {sheet === "sites" && <SitesSheet onClose={close} />}
      {sheet === "import" && <ImportSheet onImported={parking.refresh} onClose={close} />}
    </>
  );
}
