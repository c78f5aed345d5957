import type { Config, CreatedDevice } from "../api/types";
import { t } from "../i18n";
import type { CopyableValue } from "../ui/Copyable";

export type Broker = NonNullable<Config["mqtt"]> & { host: string };

/** What to enter in one app, for one way of connecting. */
export interface Guide {
  tab: string;
  /** The machine that the device will try to reach. */
  host: string;
  steps: string;
  values: CopyableValue[];
  /** Opens OwnTracks with these settings. */
  configLink?: string;
}

const OWNTRACKS_MODES = { mqtt: 0, http: 3 };
const MQTT_3_1_1 = 4;
const OWNTRACKS_DEVICE_ID = "phone";

const { labels, steps, tabs } = t.setup;

/** Empty for a gateway when the server has no MQTT. */
export function guidesFor(device: CreatedDevice, origin: string, broker: Broker | null): Guide[] {
  switch (device.kind) {
    case "owntracks":
      return [ownTracksHttp(device, origin), ...(broker ? [ownTracksMqtt(device, broker)] : [])];
    case "traccar":
      return [traccar(device, origin)];
    case "openmqttgateway":
      return broker ? [openMqttGateway(device, broker), theengs(device, broker)] : [];
    case "espresense":
      return broker ? [espresense(device, broker)] : [];
    case "other":
      return [scriptHttp(device, origin), ...(broker ? [scriptMqtt(device, broker)] : [])];
  }
}

function credentials({ username, password }: CreatedDevice): CopyableValue[] {
  return [
    { label: t.common.username, value: username },
    { label: t.common.password, value: password },
  ];
}

function overMqtt(device: CreatedDevice, broker: Broker, guide: Omit<Guide, "host">): Guide {
  const address = [
    { label: labels.host, value: broker.host },
    { label: labels.port, value: String(broker.port) },
  ];
  return {
    ...guide,
    host: broker.host,
    steps: `${guide.steps} ${broker.tls ? steps.tlsOn : steps.tlsOff}`,
    values: [...address, ...credentials(device), ...guide.values],
  };
}

function ownTracksLink({ username, password }: CreatedDevice, settings: object): string {
  const common = { _type: "configuration", auth: true, username, password, deviceId: OWNTRACKS_DEVICE_ID };
  const bytes = new TextEncoder().encode(JSON.stringify({ ...common, ...settings }));
  // Android reads the value as a query parameter, where a bare "+" would become a space.
  return `owntracks:///config?inline=${encodeURIComponent(btoa(String.fromCharCode(...bytes)))}`;
}

function ownTracksHttp(device: CreatedDevice, origin: string): Guide {
  const url = `${origin}/owntracks`;
  return {
    tab: tabs.http,
    host: new URL(origin).hostname,
    steps: steps.ownTracksHttp,
    values: [{ label: labels.url, value: url }, ...credentials(device)],
    configLink: ownTracksLink(device, { mode: OWNTRACKS_MODES.http, url }),
  };
}

function ownTracksMqtt(device: CreatedDevice, broker: Broker): Guide {
  const { host, port, tls } = broker;
  const topic = `owntracks/${device.username}/${OWNTRACKS_DEVICE_ID}`;
  return overMqtt(device, broker, {
    tab: tabs.mqtt,
    steps: steps.ownTracksMqtt,
    values: [
      { label: labels.deviceId, value: OWNTRACKS_DEVICE_ID },
      { label: labels.defaultTopic, value: topic },
    ],
    configLink: ownTracksLink(device, {
      mode: OWNTRACKS_MODES.mqtt,
      host,
      port,
      tls,
      ws: false,
      mqttProtocolLevel: MQTT_3_1_1,
      clientId: device.username,
      pubTopicBase: topic,
    }),
  });
}

function traccar({ password }: CreatedDevice, origin: string): Guide {
  return {
    tab: tabs.http,
    host: new URL(origin).hostname,
    steps: steps.traccar,
    values: [
      { label: labels.serverUrl, value: `${origin}/osmand` },
      { label: labels.deviceIdentifier, value: password },
    ],
  };
}

function openMqttGateway(device: CreatedDevice, broker: Broker): Guide {
  return overMqtt(device, broker, {
    tab: tabs.openMqttGateway,
    steps: steps.openMqttGateway,
    values: [
      { label: labels.gatewayName, value: device.username },
      { label: labels.baseTopic, value: "home/" },
    ],
  });
}

function theengs(device: CreatedDevice, broker: Broker): Guide {
  const topic = `home/${device.username}/BTtoMQTT`;
  const options = `-pt ${quote(topic)} -Lt ${quote(`home/${device.username}/LWT`)} -D 0${broker.tls ? " -tls 1" : ""}`;
  const signIn = `-u ${quote(device.username)} --pass=${quote(device.password)}`;
  const command = `python3 -m TheengsGateway -H ${quote(broker.host)} -P ${broker.port} ${signIn} ${options}`;
  return overMqtt(device, broker, {
    tab: tabs.theengs,
    steps: steps.theengs,
    values: [
      { label: labels.publishTopic, value: topic },
      { label: labels.command, value: command },
    ],
  });
}

function espresense(device: CreatedDevice, broker: Broker): Guide {
  // An outside broker can tie a topic to a sign-in only by the username in it.
  return overMqtt(device, broker, {
    tab: tabs.mqtt,
    steps: `${steps.espresense} ${broker.built_in ? steps.anyRoom : steps.fixedRoom}`,
    values: broker.built_in ? [] : [{ label: labels.room, value: device.username }],
  });
}

/** Expanded by the shell, so that the example is dated when it runs. */
const EXAMPLE_FIXES = `'[{"lat":52.52,"lon":13.405,"at":"'"$(date -u +%FT%TZ)"'"}]'`;

function scriptHttp(device: CreatedDevice, origin: string): Guide {
  const url = `${origin}/api/v1/me/locations`;
  const signIn = quote(`${device.username}:${device.password}`);
  return {
    tab: tabs.http,
    host: new URL(origin).hostname,
    steps: steps.scriptHttp,
    values: [
      ...credentials(device),
      { label: labels.locations, value: url },
      { label: labels.pings, value: `${origin}/api/v1/pings` },
      {
        label: labels.example,
        value: `curl -u ${signIn} -H 'Content-Type: application/json' -d ${EXAMPLE_FIXES} ${quote(url)}`,
      },
    ],
  };
}

function scriptMqtt(device: CreatedDevice, broker: Broker): Guide {
  const address = `-h ${quote(broker.host)} -p ${broker.port}${broker.tls ? " --tls-use-os-certs" : ""}`;
  const signIn = `-u ${quote(device.username)} -P ${quote(device.password)}`;
  const topic = `${device.topic}/location`;
  return overMqtt(device, broker, {
    tab: tabs.mqtt,
    steps: steps.scriptMqtt,
    values: [
      { label: labels.locations, value: topic },
      { label: labels.pings, value: `${device.topic}/ping` },
      { label: labels.updates, value: `${device.topic}/out/#` },
      {
        label: labels.example,
        value: `mosquitto_pub ${address} ${signIn} -q 1 -t ${quote(topic)} -m ${EXAMPLE_FIXES}`,
      },
    ],
  });
}

function quote(word: string): string {
  return /^[\w./:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
