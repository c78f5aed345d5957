import { useState } from "preact/hooks";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { Sheet } from "../ui/Sheet";
import { changedFields } from "./draft";
import { ObstacleSheet } from "./ObstacleSheet";
import { outdate } from "./offline/agenda";
import { type Edit, insisting, type Obstacle } from "./offline/edit";
import { submit } from "./offline/outbox";
import type { Warning } from "./types";
import { offerUndo } from "./UndoBar";
import { WarningList } from "./Warnings";
import { w } from "./words";

/** Saves edits. `sheet` puts warnings and conflicts to the person, and must be rendered outside any form. */
export function useSaving(onDone?: () => void) {
  const [blocked, setBlocked] = useState<{ edit: Edit; obstacle: Obstacle } | null>(null);

  async function save(edit: Edit): Promise<void> {
    const { was, draft, isNew } = edit;
    const isIdle = draft && !isNew && changedFields(was, draft).length === 0;
    const outcome = isIdle ? "idle" : await submit(edit);
    if (typeof outcome === "object") return setBlocked({ edit, obstacle: outcome });
    if (outcome === "saved" && !isNew)
      offerUndo(draft ? w.history.saved : w.history.deleted, was.appointment_id);
    setBlocked(null);
    onDone?.();
  }

  const onClose = () => setBlocked(null);
  function discard() {
    onClose();
    onDone?.();
  }

  const sheet = blocked && (
    <ObstacleSheet
      {...blocked}
      onInsist={() => save(insisting(blocked.edit, blocked.obstacle))}
      giveUp={
        blocked.obstacle.kind === "warnings"
          ? { label: t.common.back, onClick: onClose }
          : { label: w.sync.discard, onClick: discard }
      }
      onClose={onClose}
    />
  );
  return { save, sheet };
}

type WarnedWrite = (confirm: boolean) => Promise<Warning[] | null>;

/** The same for other writes that may cause warnings. */
export function useConfirming(onDone: () => void) {
  const [asked, setAsked] = useState<{ write: WarnedWrite; warnings: Warning[] } | null>(null);

  async function attempt(write: WarnedWrite, confirm = false): Promise<void> {
    const warnings = await write(confirm);
    setAsked(warnings && { write, warnings });
    if (warnings) return;
    outdate();
    onDone();
  }

  const sheet = asked && (
    <Sheet title={w.warnings.confirmTitle} onClose={() => setAsked(null)}>
      <WarningList warnings={asked.warnings} />
      <div class="button-row">
        <Button onClick={() => setAsked(null)}>{t.common.back}</Button>
        <Button tone="primary" onClick={() => attempt(asked.write, true)}>
          {w.warnings.saveAnyway}
        </Button>
      </div>
    </Sheet>
  );
  return { attempt, sheet };
}
