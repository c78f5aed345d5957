import { Segmented } from "../ui/Choice";
import { Sheet } from "../ui/Sheet";
import { Notice } from "../ui/States";
import { useAction } from "../ui/use-action";
import { pickPrimary } from "./api";
import { outdate } from "./offline/agenda";
import type { Warning } from "./types";
import { dayName, describeWarning } from "./wording";
import { w } from "./words";

/** With `saved`, the appointments exist, so the primary of an overlap can be picked. */
export function WarningList({ warnings, saved }: { warnings: Warning[]; saved?: boolean }) {
  return (
    <ul class="warning-list" aria-label={w.warnings.title}>
      {warnings.map((warning, index) => (
        <li key={index}>
          <Notice tone="warning">
            <strong>{dayName(warning.date)}</strong>
            <p>{describeWarning(warning)}</p>
          </Notice>
          {saved && warning.code === "overlap" && <PrimaryPicker overlapping={warning.appointments} />}
        </li>
      ))}
    </ul>
  );
}

function PrimaryPicker({ overlapping }: { overlapping: Warning["appointments"] }) {
  const { problem, run } = useAction();
  // By id, so that the two do not swap places when the other is picked.
  const options = overlapping
    .toSorted((a, b) => a.id.localeCompare(b.id))
    .map(({ id, title }) => [id, title]);
  return (
    <div class="primary-picker">
      <p class="hint">{w.warnings.primary}</p>
      <Segmented<string>
        label={w.warnings.primary}
        options={Object.fromEntries(options)}
        value={overlapping[0]?.id ?? ""}
        onChange={(id) => run(() => pickPrimary(id).then(outdate))}
      />
      {problem && <Notice tone="danger">{problem.message}</Notice>}
    </div>
  );
}

export function WarningsSheet({ warnings, onClose }: { warnings: Warning[]; onClose(): void }) {
  return (
    <Sheet lightDismiss title={w.warnings.title} onClose={onClose}>
      {warnings.length > 0 ? <WarningList saved warnings={warnings} /> : <p>{w.warnings.none}</p>}
    </Sheet>
  );
}
