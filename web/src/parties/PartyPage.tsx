import { ArrowLeft, MapPinPlus, Scan, SearchX, UserX } from "lucide-preact";
import { useState } from "preact/hooks";
import { useRoute } from "preact-iso";
import { AwaitingServer } from "../app/AwaitingServer";
import { t } from "../i18n";
import { MapScreen } from "../map/MapScreen";
import { MapView } from "../map/MapView";
import { Button, LinkButton } from "../ui/Button";
import { Page, useTitle } from "../ui/Page";
import { Empty } from "../ui/States";
import { DropPinSheet } from "./MapPins";
import { PartyPanel } from "./PartyPanel";
import { type Camera, focusOf, markersOf, routesOf, trailsOf } from "./party-map";
import type { LiveParty } from "./reducer";
import { useOwnTrip, useParty } from "./use-party";

export function PartyPage() {
  const { id = "" } = useRoute().params;
  const party = useParty(id);
  if (typeof party !== "string") return <PartyScreen key={id} party={party} />;
  return (
    <Page title={t.party.title}>
      {party === "loading" ? (
        <AwaitingServer />
      ) : (
        <div role="alert">
          <Empty icon={party === "removed" ? UserX : SearchX} {...t.party[party]}>
            <LinkButton href="/parties">{t.parties.all}</LinkButton>
          </Empty>
        </div>
      )}
    </Page>
  );
}

function PartyScreen({ party }: { party: LiveParty }) {
  const trip = useOwnTrip(party);
  const [camera, setCamera] = useState<Camera>("all");
  const [dropping, setDropping] = useState(false);
  const active = party.status === "active";
  useTitle(party.name);

  return (
    <MapScreen
      map={
        <>
          <MapView
            label={t.party.map}
            markers={markersOf(party)}
            lines={[...routesOf(party, trip), ...trailsOf(party)]}
            focus={focusOf(party, camera)}
            onUserMove={() => setCamera("free")}
          />
          <div class="map-buttons start">
            <LinkButton href="/parties" icon={ArrowLeft} label={t.parties.all} />
          </div>
          <div class="map-buttons end">
            <Button
              icon={Scan}
              label={t.party.fitAll}
              pressed={camera === "all"}
              onClick={() => setCamera("all")}
            />
            {active && <Button icon={MapPinPlus} label={t.pins.drop} onClick={() => setDropping(true)} />}
          </div>
        </>
      }
    >
      <PartyPanel party={party} trip={trip} camera={camera} onCamera={setCamera} />
      {dropping && active && <DropPinSheet party={party} onClose={() => setDropping(false)} />}
    </MapScreen>
  );
}
