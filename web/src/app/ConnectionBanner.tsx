import { CloudOff } from "lucide-preact";
import { t } from "../i18n";
import { connectionStatus } from "../live/connection";
import { queuedFixes } from "../location/outbox";
import { facts } from "../ui/List";

export function ConnectionBanner() {
  const status = connectionStatus.value;
  return (
    <div role="status">
      {(status === "offline" || status === "reconnecting") && (
        <p class="status-bar disconnected">
          <CloudOff aria-hidden />
          {/* Only the state is announced, not every change of the count. */}
          <span aria-live="off">
            {facts(t.connection[status], queuedFixes.value > 0 && t.connection.queued(queuedFixes.value))}
          </span>
        </p>
      )}
    </div>
  );
}
