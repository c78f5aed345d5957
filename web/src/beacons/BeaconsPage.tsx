import { Bluetooth, BluetoothSearching, Plus } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Beacon, HeardBeacon, Overview } from "../api/types";
import { AwaitingServer } from "../app/AwaitingServer";
import { HardwareTabs } from "../devices/HardwareTabs";
import { t } from "../i18n";
import { formatAge } from "../i18n/format";
import { overview } from "../live/me";
import { now } from "../time/clock";
import { Button } from "../ui/Button";
import { facts, List, Row } from "../ui/List";
import { Page, Section } from "../ui/Page";
import { Badge, Empty } from "../ui/States";
import { registerBeacon } from "./api";
import { BeaconSheet, RegisterBeaconSheet } from "./BeaconSheets";

export function BeaconsPage() {
  const [registering, setRegistering] = useState(false);
  return (
    <Page
      title={t.beacons.title}
      action={
        <Button icon={Plus} tone="primary" small onClick={() => setRegistering(true)}>
          {t.beacons.add}
        </Button>
      }
    >
      <HardwareTabs />
      {overview.value ? <Beacons {...overview.value} /> : <AwaitingServer />}
      {registering && <RegisterBeaconSheet onClose={() => setRegistering(false)} />}
    </Page>
  );
}

function Beacons({ beacons, heard_beacons: heard }: Overview) {
  const [openId, setOpenId] = useState<Beacon["id"] | null>(null);
  const open = beacons.find((beacon) => beacon.id === openId);
  if (beacons.length + heard.length === 0) {
    return <Empty icon={Bluetooth} title={t.beacons.emptyTitle} text={t.beacons.emptyText} />;
  }
  return (
    <>
      {beacons.length > 0 && (
        <Section title={t.beacons.yours}>
          <List>
            {beacons.map(({ id, name, in_range, last_seen }) => (
              <Row
                key={id}
                icon={Bluetooth}
                title={name}
                detail={last_seen ? t.common.lastSeen(formatAge(last_seen, now.value)) : t.common.neverSeen}
                badge={
                  <Badge tone={in_range ? "good" : undefined}>
                    {in_range ? t.beacons.inRange : t.beacons.outOfRange}
                  </Badge>
                }
                onClick={() => setOpenId(id)}
              />
            ))}
          </List>
        </Section>
      )}
      {heard.length > 0 && (
        <Section title={t.beacons.heard}>
          <p class="hint">{t.beacons.heardHint}</p>
          <List>
            {heard.map((beacon) => (
              <HeardRow
                key={[beacon.uuid, beacon.major, beacon.minor, beacon.namespace, beacon.instance].join()}
                beacon={beacon}
              />
            ))}
          </List>
        </Section>
      )}
      {open && <BeaconSheet beacon={open} onClose={() => setOpenId(null)} />}
    </>
  );
}

function HeardRow({ beacon }: { beacon: HeardBeacon }) {
  const { uuid, major, minor, namespace, instance, device_name, rssi_dbm, heard_at } = beacon;
  return (
    <Row
      icon={BluetoothSearching}
      title={
        uuid ? `${t.beacons.formats.ibeacon} ${major}/${minor}` : `${t.beacons.formats.eddystone} ${instance}`
      }
      detail={
        <>
          <code>{uuid ?? namespace}</code>
          <br />
          {facts(device_name, rssi_dbm != null && t.units.dbm(rssi_dbm), formatAge(heard_at, now.value))}
        </>
      }
      action={
        <Button small onClick={() => registerBeacon(beacon)}>
          {t.beacons.mine}
        </Button>
      }
    />
  );
}
