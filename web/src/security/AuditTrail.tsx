import { ScrollText } from "lucide-preact";
import type { AuditEntry } from "../api/types";
import { lookUp, t } from "../i18n";
import { formatMoment } from "../i18n/format";
import { LANGUAGES } from "../i18n/languages";
import { timeZone } from "../live/me";
import { now } from "../time/clock";
import { facts, Row } from "../ui/List";
import { PagedList } from "../ui/PagedList";
import { Badge, Empty } from "../ui/States";
import type { Paged } from "../ui/use-paged";
import { browserName } from "./browser-name";

const ALARMING_KINDS = ["sign_in_failed", "sign_in_locked"];

const namesOf = (options: Record<string, { name: string }>) =>
  Object.fromEntries(Object.entries(options).map(([value, { name }]) => [value, name]));

/** Everything that an entry's `detail` can hold, except a time zone. */
const DETAIL_WORDS = {
  ...t.audit.words,
  ...t.security.methods,
  ...t.noticeSettings.kinds,
  ...t.noticeSettings.channels,
  ...namesOf(t.admin.roles),
  ...namesOf(t.devices.rights),
  ...LANGUAGES,
};

export function AuditTrail({ list, withNames }: { list: Paged<AuditEntry>; withNames?: boolean }) {
  return (
    <PagedList list={list} empty={<Empty icon={ScrollText} title={t.audit.empty} />}>
      {({ position, at, username, kind, detail, by, address, agent }) => (
        <Row
          key={position}
          title={facts(
            withNames && (username ?? t.audit.deletedAccount),
            lookUp(t.audit.kinds, kind) ?? kind,
          )}
          detail={facts(
            formatMoment(at, timeZone.value, now.value),
            ...detail.map((word) => lookUp(DETAIL_WORDS, word) ?? word),
            by && t.audit.by(by),
            agent && browserName(agent),
            address,
          )}
          badge={ALARMING_KINDS.includes(kind) && <Badge tone="warning">{t.audit.refused}</Badge>}
        />
      )}
    </PagedList>
  );
}
