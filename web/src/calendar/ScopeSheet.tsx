import { Button } from "../ui/Button";
import { Sheet } from "../ui/Sheet";
import { changing, type Edit } from "./offline/edit";
import type { Scope } from "./types";
import { useSaving } from "./use-saving";
import { when } from "./wording";
import { w } from "./words";

/** Asks how much of a series a move or a deletion is meant for. */
export function ScopeSheet({ edit: { was, draft }, onClose }: { edit: Edit; onClose(): void }) {
  const saving = useSaving(onClose);
  return (
    <>
      <Sheet
        lightDismiss
        title={draft ? w.scope.move(was.title) : w.scope.delete(was.title)}
        onClose={onClose}
      >
        <p class="muted">{when(draft ?? was)}</p>
        {(Object.keys(w.scope.options) as Scope[]).map((scope) => (
          <Button key={scope} onClick={() => saving.save(changing(was, draft, scope))}>
            {w.scope.options[scope]}
          </Button>
        ))}
      </Sheet>
      {saving.sheet}
    </>
  );
}
