import type { Leg } from "../api/types";
import { t } from "../i18n";
import { List } from "../ui/List";
import { Section } from "../ui/Page";
import { useRefreshed } from "../ui/use-refreshed";
import { loadCarPark } from "./api";
import { CarParkRow, carParkLink } from "./CarParkRow";
import { withCounts } from "./lots";
import { periodOf, readStay, stayQuery } from "./stay";
import { REFRESH_MS, useCounts, useMyParking } from "./use-parking";

const MAX_ON_HOME = 3;

export function FavouritesCard() {
  const favourites = useMyParking().data?.favourites ?? [];
  if (favourites.length === 0) return null;
  const more = favourites.length > MAX_ON_HOME && <a href="/parking">{t.parking.all}</a>;
  return (
    <Section title={t.parking.favourites} action={more}>
      <List>
        {favourites.slice(0, MAX_ON_HOME).map((park) => (
          <CarParkRow key={park.id} park={park} stay={readStay({})} href={carParkLink(park.id)} />
        ))}
      </List>
    </Section>
  );
}

/** Where a drive ends, as it is now, with the cost of an hour from the arrival. */
export function DriveCarPark({ id, drive }: { id: string; drive: Leg }) {
  const vehicle = drive.mode === "motorbike" ? "motorcycle" : "car";
  const stay = readStay({ from: drive.arrive_at });
  const { data } = useRefreshed(
    `${id} ${vehicle}`,
    () => loadCarPark(id, { vehicle, ...periodOf(stay) }),
    REFRESH_MS,
  );
  const counts = useCounts(data);
  if (!data) return null;
  return (
    <Section title={t.parking.whereToPark}>
      <List>
        <CarParkRow
          park={withCounts(data, counts, vehicle)}
          stay={stay}
          href={carParkLink(id, stayQuery(stay))}
        />
      </List>
    </Section>
  );
}
