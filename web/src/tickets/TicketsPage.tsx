import "./tickets.css";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { useMeRevision } from "../live/use-live";
import { Page } from "../ui/Page";
import { Tabs } from "../ui/Tabs";
import { useLoaded } from "../ui/use-loaded";
import { WhenLoaded } from "../ui/WhenLoaded";
import { AdviceTab } from "./AdviceTab";
import { loadCatalogue } from "./api";
import { CatalogueTab } from "./CatalogueTab";
import { WalletTab } from "./WalletTab";
import { w } from "./words";

export function TicketsPage() {
  const { path } = useLocation();
  const [changes, setChanges] = useState(0);
  const revision = useMeRevision("tickets", "agenda") + changes;
  const catalogue = useLoaded("catalogue", loadCatalogue, revision);
  const Tab = { "/tickets/advice": AdviceTab, "/tickets/catalogue": CatalogueTab }[path] ?? WalletTab;
  const pages = {
    "/tickets": w.wallet.title,
    "/tickets/advice": w.advice.title,
    "/tickets/catalogue": w.catalogue.title,
  };
  return (
    <Page title={w.title}>
      <Tabs label={w.title} pages={pages} />
      <WhenLoaded loaded={catalogue}>
        {(loaded) => (
          <Tab catalogue={loaded} revision={revision} onChange={() => setChanges((count) => count + 1)} />
        )}
      </WhenLoaded>
    </Page>
  );
}
