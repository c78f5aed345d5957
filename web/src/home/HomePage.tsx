import { useLocation } from "preact-iso";
import { VerifyReminder } from "../account/VerifyPrompt";
import { AwaitingServer } from "../app/AwaitingServer";
import { inOrder } from "../app/areas";
import { t } from "../i18n";
import { goLink } from "../journeys/search-link";
import { overview } from "../live/me";
import { PlaceField } from "../places/PlaceField";
import { Page } from "../ui/Page";

export function HomePage() {
  const { route } = useLocation();
  const account = overview.value?.account;
  return (
    <Page title={t.home.title}>
      <div class="where-to">
        <PlaceField
          bare
          noHere
          label={t.home.whereTo}
          value={null}
          onChange={(to) => route(goLink({ to }))}
        />
      </div>
      {account ? (
        <>
          {inOrder((area) => area.homeCards).map(({ Card }, index) => (
            <Card key={index} />
          ))}
          <VerifyReminder account={account} />
        </>
      ) : (
        <AwaitingServer />
      )}
    </Page>
  );
}
