import {
  Globe,
  House,
  Languages,
  Mail,
  MessageSquareWarning,
  Phone,
  ShieldCheck,
  UserCog,
} from "lucide-preact";
import { useState } from "preact/hooks";
import type { Account } from "../api/types";
import { AwaitingServer } from "../app/AwaitingServer";
import { language, t } from "../i18n";
import { LANGUAGES } from "../i18n/languages";
import { overview } from "../live/me";
import { BackgroundNotice } from "../location/BackgroundNotice";
import { RecordSwitch } from "../location/RecordSwitch";
import { formatPoint } from "../map/geo";
import { PrivacySection } from "../privacy/PrivacySection";
import { Avatar } from "../ui/Avatar";
import { facts, List, Row } from "../ui/List";
import { Page, Section } from "../ui/Page";
import { Badge } from "../ui/States";
import { HomeSheet, TimeZoneSheet } from "./AccountSheets";
import { ContactSheet, DetailsSheet, LanguageSheet } from "./ProfileSheets";
import { SignOutButton } from "./SignOutButton";
import { VerifyPrompts } from "./VerifyPrompt";

const SHEETS = {
  details: DetailsSheet,
  contact: ContactSheet,
  language: LanguageSheet,
  zone: TimeZoneSheet,
  home: HomeSheet,
};

export function AccountPage() {
  const account = overview.value?.account;
  return (
    <Page title={t.account.title} action={<SignOutButton />}>
      {account ? <Settings account={account} /> : <AwaitingServer />}
    </Page>
  );
}

function Settings({ account }: { account: Account }) {
  const [sheet, setSheet] = useState<keyof typeof SHEETS | null>(null);
  const OpenSheet = sheet && SHEETS[sheet];
  const { username, first_name, last_name, address, email, phone } = account;
  const fullName = t.account.fullName(first_name ?? "", last_name ?? "").trim();
  return (
    <>
      <VerifyPrompts account={account} />
      <List>
        <Row
          lead={<Avatar name={username} />}
          title={username}
          detail={facts(fullName, address) || t.account.addDetails}
          onClick={() => setSheet("details")}
        />
        <Row
          icon={Mail}
          title={t.contact.email}
          detail={email ?? t.common.notSet}
          badge={email && <VerifiedBadge verified={account.email_verified} />}
          onClick={() => setSheet("contact")}
        />
        <Row
          icon={Phone}
          title={t.contact.phone}
          detail={phone ?? t.common.notSet}
          badge={phone && <VerifiedBadge verified={account.phone_verified} />}
          onClick={() => setSheet("contact")}
        />
      </List>
      <List>
        <Row icon={ShieldCheck} title={t.security.title} detail={t.security.about} href="/account/security" />
        <Row
          icon={MessageSquareWarning}
          title={t.reports.new}
          detail={t.reports.about}
          href="/account/reports"
        />
        {account.roles.includes("admin") && (
          <Row icon={UserCog} title={t.admin.title} detail={t.admin.about} href="/admin" />
        )}
      </List>
      <Section title={t.account.preferences}>
        <List>
          <Row
            icon={Languages}
            title={t.account.language}
            detail={LANGUAGES[language]}
            onClick={() => setSheet("language")}
          />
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
      </Section>
      <Section title={t.sharing.title}>
        <RecordSwitch />
        <BackgroundNotice />
      </Section>
      <PrivacySection account={account} />
      {OpenSheet && <OpenSheet account={account} onClose={() => setSheet(null)} />}
    </>
  );
}

function VerifiedBadge({ verified }: { verified: boolean }) {
  return (
    <Badge tone={verified ? "good" : "warning"}>{verified ? t.contact.verified : t.contact.unverified}</Badge>
  );
}
