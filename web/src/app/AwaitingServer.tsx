import { CloudOff } from "lucide-preact";
import { t } from "../i18n";
import { connectionStatus } from "../live/connection";
import { Empty, Loading } from "../ui/States";

/** Stands in for a screen whose first snapshot has not come. */
export function AwaitingServer() {
  if (["connecting", "live"].includes(connectionStatus.value)) return <Loading />;
  return <Empty icon={CloudOff} title={t.connection.waitingTitle} text={t.connection.waitingText} />;
}
