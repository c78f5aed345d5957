import { History, Undo2 } from "lucide-preact";
import { Button } from "../ui/Button";
import { facts, Row } from "../ui/List";
import { PagedList } from "../ui/PagedList";
import { Sheet } from "../ui/Sheet";
import { Empty } from "../ui/States";
import { usePaged } from "../ui/use-paged";
import { loadEdits } from "./api";
import { revision } from "./offline/agenda";
import type { CalendarEdit } from "./types";
import { undo } from "./UndoBar";
import { moment } from "./wording";
import { w } from "./words";

const TITLES_SHOWN = 3;

function subjectOf({ changes, count }: CalendarEdit): string {
  const shown = changes.slice(0, TITLES_SHOWN);
  const titles = [...new Set(shown.map(({ title }) => title))].join(", ");
  return count > shown.length ? w.history.andMore(titles, count - shown.length) : titles;
}

function fieldsOf({ changes }: CalendarEdit): string {
  return [...new Set(changes.flatMap(({ fields }) => fields))]
    .map((field) => w.history.fields[field])
    .join(", ");
}

export function HistorySheet({ appointmentId, onClose }: { appointmentId?: string; onClose(): void }) {
  const edits = usePaged(
    "edits",
    (page) => loadEdits({ ...page, appointment_id: appointmentId }),
    revision.value,
  );
  return (
    <Sheet lightDismiss title={w.history.title} onClose={onClose}>
      <PagedList list={edits} empty={<Empty icon={History} title={w.history.none} />}>
        {(edit) => (
          <Row
            key={edit.id}
            title={subjectOf(edit)}
            detail={facts(
              w.history.actions[edit.action],
              edit.action !== "change_guests" && fieldsOf(edit),
              moment(edit.at),
            )}
            action={
              <Button small icon={Undo2} onClick={() => undo(edit.id)}>
                {w.history.undo}
              </Button>
            }
          />
        )}
      </PagedList>
    </Sheet>
  );
}
