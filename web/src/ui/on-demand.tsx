import { signal } from "@preact/signals";
import type { FunctionComponent } from "preact";
import { useEffect } from "preact/hooks";
import { t } from "../i18n";
import { Failure, Loading } from "./States";

/** A component whose code is fetched when it is first shown. A `quiet` one shows nothing until then. */
export function onDemand<Props extends object>(
  load: () => Promise<FunctionComponent<Props>>,
  { quiet = false } = {},
) {
  const loaded = signal<FunctionComponent<Props> | "failed" | null>(null);

  async function fetchCode() {
    loaded.value = await load().catch(() => "failed" as const);
  }

  return function OnDemand(props: Props) {
    useEffect(() => void fetchCode(), []);
    const Component = loaded.value;
    if (quiet && typeof Component !== "function") return null;
    // Browsers remember a failed import, so only a reload can try again.
    if (Component === "failed")
      return <Failure message={t.errors.download} onRetry={() => location.reload()} />;
    return Component ? <Component {...props} /> : <Loading />;
  };
}
