import { SquareParking } from "lucide-preact";
import { t } from "../i18n";
import { PagedList } from "../ui/PagedList";
import { Sheet } from "../ui/Sheet";
import { Empty } from "../ui/States";
import { usePaged } from "../ui/use-paged";
import { loadSites } from "./api";
import { CarParkRow, carParkLink } from "./CarParkRow";
import { readStay } from "./stay";

const words = t.parking.sites;

/** All that managers have uploaded, wherever they are. */
export function SitesSheet({ onClose }: { onClose(): void }) {
  return (
    <Sheet lightDismiss title={words.title} onClose={onClose}>
      <PagedList
        list={usePaged("sites", loadSites)}
        empty={<Empty icon={SquareParking} title={words.none} />}
      >
        {(park) => <CarParkRow key={park.id} park={park} stay={readStay({})} href={carParkLink(park.id)} />}
      </PagedList>
    </Sheet>
  );
}
