import { signal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { Button } from "../ui/Button";
import { showToast } from "../ui/Toast";
import { loadEdits, undoEdit } from "./api";
import { outdate } from "./offline/agenda";
import { describeWarning } from "./wording";
import { w } from "./words";

const SHOWN_MS = 10_000;

const offered = signal<{ text: string; editId: number } | null>(null);

function withdraw(): void {
  offered.value = null;
}

/** Offers to undo the edit that has just been made to an appointment. */
export function offerUndo(text: string, appointment_id: string): void {
  loadEdits({ appointment_id, limit: 1 }).then(({ items: [edit] }) => {
    offered.value = edit ? { text, editId: edit.id } : null;
  }, withdraw);
}

export async function undo(editId: number): Promise<void> {
  const { warnings } = await undoEdit(editId);
  withdraw();
  outdate();
  showToast([w.history.undone, ...warnings.slice(0, 1).map(describeWarning)].join(" "));
}

export function UndoBar() {
  const offer = offered.value;
  useEffect(() => {
    const timer = setTimeout(withdraw, SHOWN_MS);
    return () => clearTimeout(timer);
  }, [offer]);
  useEffect(() => withdraw, []);

  return (
    <div class="undo-bar" role="status">
      {offer && (
        <p>
          {offer.text}
          <Button small onClick={() => undo(offer.editId)}>
            {w.history.undo}
          </Button>
        </p>
      )}
    </div>
  );
}
