import "./notices.css";
import { useState } from "preact/hooks";
import { config } from "../api/config";
import { Problem } from "../api/problem";
import type { NoticeSetting } from "../api/types";
import { t } from "../i18n";
import { Page, Section } from "../ui/Page";
import { Failure, Loading } from "../ui/States";
import { showToast } from "../ui/Toast";
import { useLoaded } from "../ui/use-loaded";
import { type Channel, loadSettings, switchNotice } from "./api";
import { PushSwitch } from "./PushSwitch";

const { kinds, channels: channelNames } = t.noticeSettings;

export function NoticeSettingsPage() {
  const { data, problem, retry } = useLoaded("notice-settings", loadSettings);
  return (
    <Page title={t.noticeSettings.title} back="/notices">
      <PushSwitch />
      <Section title={t.noticeSettings.table}>
        <p class="hint">
          {config.value?.sms ? t.noticeSettings.needVerified : t.noticeSettings.needVerifiedEmail}
        </p>
        {problem ? (
          <Failure message={problem.message} onRetry={retry} />
        ) : data ? (
          <SettingsTable settings={data} />
        ) : (
          <Loading />
        )}
      </Section>
    </Page>
  );
}

function SettingsTable({ settings }: { settings: NoticeSetting[] }) {
  const channels: Channel[] = config.value?.sms
    ? ["inbox", "push", "mail", "sms"]
    : ["inbox", "push", "mail"];
  const order = Object.keys(kinds);
  const rows = settings.toSorted((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind));
  return (
    <table class="notice-settings">
      <thead>
        <tr>
          <th scope="col">{t.noticeSettings.kind}</th>
          {channels.map((channel) => (
            <th key={channel} scope="col">
              {channelNames[channel]}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((setting) => (
          <tr key={setting.kind}>
            <th scope="row">{kinds[setting.kind]}</th>
            {channels.map((channel) => (
              <SettingCell key={channel} setting={setting} channel={channel} />
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** Changes at once, and changes back if the server does not take it. */
function SettingCell({ setting, channel }: { setting: NoticeSetting; channel: Channel }) {
  const [on, setOn] = useState(setting[channel]);

  function change(wanted: boolean) {
    setOn(wanted);
    switchNotice(setting.kind, channel, wanted).catch((error) => {
      setOn(!wanted);
      showToast(Problem.from(error).message);
    });
  }

  return (
    <td>
      <label>
        <input
          type="checkbox"
          aria-label={`${kinds[setting.kind]}: ${channelNames[channel]}`}
          checked={on}
          onChange={() => change(!on)}
        />
      </label>
    </td>
  );
}
