import { formatSpan } from "../bus/period";
import type { Schemas, Shift } from "../bus/types";
import { type Closable, FormSheet } from "../bus/use-sheet";
import { t } from "../i18n";
import { TextArea } from "../ui/Inputs";
import { reportProblem } from "./api";

const MAX_NOTE_CHARS = 500;
const words = t.drive;

export function ProblemSheet({
  shift,
  kind,
  onClose,
}: { shift: Shift; kind: Schemas["ProblemKind"] } & Closable) {
  return (
    <FormSheet
      title={words.problems[kind]}
      submit={words.tellManagers}
      tone="danger"
      onSubmit={(value) => reportProblem(shift.id, { kind, note: value("note") || null })}
      onClose={onClose}
    >
      <p>{shift.started_at ? words.stopFirst : formatSpan(shift)}</p>
      <TextArea label={words.note} name="note" rows={2} maxChars={MAX_NOTE_CHARS} />
    </FormSheet>
  );
}
