import { SquareParking } from "lucide-preact";
import { config } from "../api/config";
import type { Area } from "../app/areas";
import { t } from "../i18n";
import { Switch } from "../ui/Choice";
import { onDemand } from "../ui/on-demand";

const hasCarParks = () => config.value?.city?.has_car_parks ?? false;

const cards = () => import("./CarParkCards");
const FavouritesCard = onDemand(async () => (await cards()).FavouritesCard, { quiet: true });
const DriveCarPark = onDemand(async () => (await cards()).DriveCarPark, { quiet: true });

export const area: Area = {
  routes: { "/parking/:id?": onDemand(async () => (await import("./ParkingPage")).ParkingPage) },
  navigation: [{ href: "/parking", icon: SquareParking, label: t.parking.title, order: 40 }],
  homeCards: [{ order: 55, Card: () => (hasCarParks() ? <FavouritesCard /> : null) }],
  slots: {
    aboveOptions: ({ search, means, onChange }) =>
      hasCarParks() && means.modes.some((mode) => mode === "car" || mode === "motorbike") ? (
        <div class="card">
          <Switch
            label={t.parking.parkNear}
            hint={t.parking.parkNearHint}
            on={search.park ?? false}
            onChange={(on) => onChange({ park: on || undefined })}
          />
        </div>
      ) : null,
    itinerarySummary: ({ itinerary }) => {
      const drive = itinerary.legs.find(({ parking }) => parking);
      return drive ? (
        <span class="with-icon hint">
          <SquareParking aria-hidden />
          {drive.to.name || t.parking.unnamed}
        </span>
      ) : null;
    },
    itineraryDetails: ({ itinerary }) => {
      const drive = itinerary.legs.find(({ parking }) => parking);
      return drive?.parking ? <DriveCarPark id={drive.parking.car_park_id} drive={drive} /> : null;
    },
  },
};
