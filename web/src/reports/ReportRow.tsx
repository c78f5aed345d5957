import "./reports.css";
import type { ComponentChildren } from "preact";
import type { Report } from "../api/types";
import { t } from "../i18n";
import { formatMoment } from "../i18n/format";
import { timeZone } from "../live/me";
import { now } from "../time/clock";
import { facts } from "../ui/List";
import { Badge } from "../ui/States";

interface ReportRowProps {
  report: Report;
  withName?: boolean;
  action?: ComponentChildren;
}

export function ReportRow({ report, withName, action }: ReportRowProps) {
  const { username, text, status, priority, reply, filed_at } = report;
  return (
    <li class="row report">
      <div class="report-heading">
        <Badge tone={status === "resolved" ? "good" : undefined}>{t.reports.statuses[status]}</Badge>
        {priority !== "normal" && (
          <Badge tone={priority === "high" ? "warning" : undefined}>
            {t.reports.priorityBadges[priority]}
          </Badge>
        )}
        <span class="hint">
          {facts(withName && username, formatMoment(filed_at, timeZone.value, now.value))}
        </span>
      </div>
      <p class="typed-text">{text}</p>
      {reply && (
        <div class="report-reply">
          <strong>{t.reports.reply}</strong>
          <p class="typed-text">{reply}</p>
        </div>
      )}
      {action && <div>{action}</div>}
    </li>
  );
}
