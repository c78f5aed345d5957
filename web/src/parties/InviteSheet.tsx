import { RefreshCw, Share2 } from "lucide-preact";
import { isLoopback, publicOrigin } from "../api/config";
import type { Party } from "../api/types";
import { t } from "../i18n";
import { formatMoment } from "../i18n/format";
import { timeZone } from "../live/me";
import { now } from "../time/clock";
import { Button } from "../ui/Button";
import { Copyables } from "../ui/Copyable";
import { QrCode } from "../ui/QrCode";
import { Sheet } from "../ui/Sheet";
import { Notice } from "../ui/States";
import { partyCommands } from "./api";
import { InviteByEmail } from "./InviteByEmail";
import { isMe } from "./use-party";

export function InviteSheet({ party, onClose }: { party: Party; onClose(): void }) {
  const { pin, pin_expires_at: expiresAt } = party;
  const leading = isMe(party.leader_id);
  const link = `${publicOrigin.value}/join/${pin}`;
  const open = pin && expiresAt && now.value < Date.parse(expiresAt);
  // Dismissing the system's share dialog is reported as an error.
  const share = () => navigator.share({ title: party.name, url: link }).catch(console.info);

  return (
    <Sheet lightDismiss title={t.invite.title} onClose={onClose}>
      {open ? (
        <>
          <div class="centred">
            <Pin digits={pin} />
            <p class="hint">{t.invite.expires(formatMoment(expiresAt, timeZone.value, now.value))}</p>
          </div>
          <QrCode text={link} label={t.invite.qr} />
          <Copyables values={[{ label: t.invite.link, value: link }]} />
          {isLoopback(new URL(link).hostname) && <Notice tone="warning">{t.invite.loopback}</Notice>}
          <InviteByEmail partyId={party.id} />
        </>
      ) : (
        <Notice tone="warning">{leading ? t.invite.expired : t.invite.askLeader}</Notice>
      )}
      <div class="button-row">
        {open && "share" in navigator && (
          <Button icon={Share2} tone="primary" onClick={share}>
            {t.invite.share}
          </Button>
        )}
        {leading && (
          <Button icon={RefreshCw} onClick={partyCommands(party.id).renewPin}>
            {t.invite.renew}
          </Button>
        )}
      </div>
    </Sheet>
  );
}

export function Pin({ digits }: { digits: string }) {
  return <output class="pin" aria-label={t.invite.pin}>{`${digits.slice(0, 3)} ${digits.slice(3)}`}</output>;
}
