import { useState } from "preact/hooks";
import { config } from "../api/config";
import { t } from "../i18n";
import { Switch } from "../ui/Choice";
import { Notice } from "../ui/States";
import { useAction } from "../ui/use-action";
import { useLoaded } from "../ui/use-loaded";
import { pushState, turnPushOff, turnPushOn } from "./push";

export function PushSwitch() {
  const [revision, setRevision] = useState(0);
  const { data: state, problem: unknown } = useLoaded("push", pushState, revision);
  const { busy, problem, run } = useAction();
  const serverKey = config.value?.push_public_key;

  if (unknown) return <Notice tone="danger">{unknown.message}</Notice>;
  if (!state || !serverKey) return null;
  if (state === "unsupported") return <Notice>{t.push.unsupported}</Notice>;
  if (state === "denied") return <Notice tone="warning">{t.push.denied}</Notice>;

  async function change(on: boolean, key: string) {
    await run(() => (on ? turnPushOn(key) : turnPushOff()));
    setRevision((last) => last + 1);
  }

  return (
    <div class="card stack" aria-busy={busy}>
      <Switch
        label={t.push.label}
        hint={t.push.hint}
        on={state === "on"}
        onChange={(on) => change(on, serverKey)}
      />
      {problem && <Notice tone="danger">{problem.message}</Notice>}
    </div>
  );
}
