import { CloudUpload, Repeat, TriangleAlert, Users } from "lucide-preact";
import { isWarnedOf } from "./day";
import type { DayPlan, Entry } from "./types";
import { w } from "./words";

export function EntryMarks({ entry, day }: { entry: Entry; day: DayPlan }) {
  return (
    <span class="entry-marks">
      {entry.pending && <CloudUpload role="img" aria-label={w.sync.pending} />}
      {isWarnedOf(day, entry) && <TriangleAlert class="warned" role="img" aria-label={w.warnings.has} />}
      {(entry.guests.length > 0 || entry.invitation) && <Users role="img" aria-label={w.guests.title} />}
      {entry.rule && <Repeat role="img" aria-label={w.fields.rule} />}
    </span>
  );
}
