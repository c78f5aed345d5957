import { ExternalLink } from "lucide-preact";
import { useState } from "preact/hooks";
import { config, isLoopback, publicOrigin } from "../api/config";
import type { CreatedDevice } from "../api/types";
import { t } from "../i18n";
import { overview } from "../live/me";
import { Button, LinkButton } from "../ui/Button";
import { Segmented } from "../ui/Choice";
import { Copyables } from "../ui/Copyable";
import { QrCode } from "../ui/QrCode";
import { Sheet } from "../ui/Sheet";
import { Badge, Loading, Notice } from "../ui/States";
import { type Guide, guidesFor } from "./guides";

export function SetupSheet({ device, onClose }: { device: CreatedDevice; onClose(): void }) {
  const [tab, setTab] = useState<string | null>(null);
  const mqtt = config.value?.mqtt;
  const broker = mqtt ? { ...mqtt, host: mqtt.host ?? new URL(publicOrigin.value).hostname } : null;
  const guides = guidesFor(device, publicOrigin.value, broker);
  const guide = guides.find((candidate) => candidate.tab === tab) ?? guides[0];
  const heard = overview.value?.devices.some(({ id, last_seen }) => id === device.id && last_seen);

  return (
    <Sheet title={t.setup.title(device.name)} onClose={onClose}>
      <p>
        <strong>{t.setup.shownOnce}</strong>
      </p>
      {guide && guides.length > 1 && (
        <Segmented
          label={t.setup.connectBy}
          options={Object.fromEntries(guides.map(({ tab }) => [tab, tab]))}
          value={guide.tab}
          onChange={setTab}
        />
      )}
      {guide ? (
        <Instructions guide={guide} />
      ) : config.value ? (
        <Notice tone="warning">{t.setup.noMqtt}</Notice>
      ) : (
        <Loading />
      )}
      <div class="form-end stack">
        <p class="centred" role="status">
          <Badge tone={heard ? "good" : undefined}>{heard ? t.setup.heard : t.setup.waiting}</Badge>
        </p>
        <Button tone="primary" onClick={onClose}>
          {t.common.done}
        </Button>
      </div>
    </Sheet>
  );
}

function Instructions({ guide }: { guide: Guide }) {
  return (
    <>
      {isLoopback(guide.host) && <Notice tone="warning">{t.setup.loopback(guide.host)}</Notice>}
      {guide.configLink && (
        <>
          <p>{t.setup.scan}</p>
          <QrCode text={guide.configLink} label={t.setup.qr} />
          <LinkButton href={guide.configLink} icon={ExternalLink}>
            {t.setup.openInOwnTracks}
          </LinkButton>
        </>
      )}
      <p>{guide.steps}</p>
      <Copyables values={guide.values} />
    </>
  );
}
