import { Plus, Smartphone } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import type { Device, DeviceKind } from "../api/types";
import { AwaitingServer } from "../app/AwaitingServer";
import { t } from "../i18n";
import { formatAge } from "../i18n/format";
import { overview } from "../live/me";
import { now } from "../time/clock";
import { Button } from "../ui/Button";
import { facts, List, Row } from "../ui/List";
import { Page } from "../ui/Page";
import { Badge, Empty } from "../ui/States";
import { AddDeviceSheet } from "./AddDeviceSheet";
import { DeviceSheet } from "./DeviceSheet";
import { HardwareTabs } from "./HardwareTabs";
import { KIND_NAMES, KINDS } from "./kinds";

export function DevicesPage() {
  const { query, route } = useLocation();
  const [adding, setAdding] = useState<DeviceKind | "any" | null>(null);

  // Other screens link straight to adding one kind.
  useEffect(() => {
    const kind = KIND_NAMES.find((name) => name === query.add);
    if (!kind) return;
    setAdding(kind);
    route("/devices", true);
  }, [query.add]);

  return (
    <Page
      title={t.devices.title}
      action={
        <Button icon={Plus} tone="primary" small onClick={() => setAdding("any")}>
          {t.devices.add}
        </Button>
      }
    >
      <HardwareTabs />
      {overview.value ? <Devices devices={overview.value.devices} /> : <AwaitingServer />}
      {adding && (
        <AddDeviceSheet initialKind={adding === "any" ? null : adding} onClose={() => setAdding(null)} />
      )}
    </Page>
  );
}

function Devices({ devices }: { devices: Device[] }) {
  const [openId, setOpenId] = useState<Device["id"] | null>(null);
  const open = devices.find((device) => device.id === openId);
  if (devices.length === 0)
    return <Empty icon={Smartphone} title={t.devices.emptyTitle} text={t.devices.emptyText} />;
  return (
    <>
      <List>
        {devices.map(({ id, name, kind, place, last_seen }) => (
          <Row
            key={id}
            icon={KINDS[kind].icon}
            title={name}
            detail={facts(
              t.devices.kinds[kind].name,
              last_seen ? t.common.lastSeen(formatAge(last_seen, now.value)) : t.common.neverSeen,
            )}
            badge={KINDS[kind].gateway && !place && <Badge tone="warning">{t.devices.needsPlace}</Badge>}
            onClick={() => setOpenId(id)}
          />
        ))}
      </List>
      {open && <DeviceSheet device={open} onClose={() => setOpenId(null)} />}
    </>
  );
}
