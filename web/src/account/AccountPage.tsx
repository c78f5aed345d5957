import { Globe, House, LogOut, Trash2 } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import type { Account } from "../api/types";
import { AwaitingServer } from "../app/AwaitingServer";
import { t } from "../i18n";
import { overview } from "../live/me";
import { BackgroundNotice } from "../location/BackgroundNotice";
import { RecordSwitch } from "../location/RecordSwitch";
import { formatPoint } from "../map/geo";
import { Avatar } from "../ui/Avatar";
import { Button } from "../ui/Button";
import { List, Row } from "../ui/List";
import { Page, Section } from "../ui/Page";
import { DeleteAccountSheet, HomeSheet, TimeZoneSheet } from "./AccountSheets";
import { signOut } from "./api";

export function AccountPage() {
  const { route } = useLocation();
  const account = overview.value?.account;

  function leave() {
    signOut();
    route("/", true);
  }

  return (
    <Page
      title={t.account.title}
      action={
        <Button icon={LogOut} small onClick={leave}>
          {t.account.signOut}
        </Button>
      }
    >
      {account ? <Settings account={account} /> : <AwaitingServer />}
    </Page>
  );
}

function Settings({ account }: { account: Account }) {
  const [sheet, setSheet] = useState<"zone" | "home" | "delete" | null>(null);
  const close = () => setSheet(null);
  return (
    <>
      <List>
        <Row lead={<Avatar name={account.username} />} title={account.username} detail={account.email} />
        <Row
          icon={Globe}
          title={t.account.timeZone}
          detail={account.time_zone}
          onClick={() => setSheet("zone")}
        />
        <Row
          icon={House}
          title={t.account.home}
          detail={account.home ? formatPoint(account.home) : t.common.notSet}
          onClick={() => setSheet("home")}
        />
      </List>
      <Section title={t.sharing.title}>
        <RecordSwitch />
        <BackgroundNotice />
      </Section>
      <List>
        <Row icon={Trash2} danger title={t.account.delete} onClick={() => setSheet("delete")} />
      </List>
      {sheet === "zone" && <TimeZoneSheet account={account} onClose={close} />}
      {sheet === "home" && <HomeSheet account={account} onClose={close} />}
      {sheet === "delete" && <DeleteAccountSheet onClose={close} />}
    </>
  );
}
