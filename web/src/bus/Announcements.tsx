import { Megaphone } from "lucide-preact";
import { t } from "../i18n";
import { moment } from "./period";
import type { Announcement } from "./types";

export function Announcements({ announcements }: { announcements: Announcement[] }) {
  return (
    <>
      {announcements.map(({ id, title, text, end }) => (
        <div key={id} class="notice">
          <Megaphone role="img" aria-label={t.bus.announcement} />
          <div class="row-text">
            <strong>{title}</strong>
            {text && <span class="as-typed">{text}</span>}
            <span class="hint">{t.bus.until(moment(end))}</span>
          </div>
        </div>
      ))}
    </>
  );
}
