import { t } from "../i18n";
import { Button } from "../ui/Button";
import { facts } from "../ui/List";
import { Sheet } from "../ui/Sheet";
import { Notice } from "../ui/States";
import { changedFields, type Draft, type DraftField, rebased } from "./draft";
import type { Edit, Obstacle } from "./offline/edit";
import { WarningList } from "./Warnings";
import { describeRule, when } from "./wording";
import { w } from "./words";

interface ObstacleProps {
  edit: Edit;
  obstacle: Obstacle;
  onInsist(): unknown;
  giveUp: { label: string; onClick(): void };
  onClose(): void;
}

export function ObstacleSheet({ edit, obstacle, onInsist, giveUp, onClose }: ObstacleProps) {
  const { title, insist } = {
    warnings: { title: w.warnings.confirmTitle, insist: w.warnings.saveAnyway },
    conflict: { title: w.conflict.title, insist: edit.draft ? w.conflict.keepMine : w.conflict.deleteAnyway },
    gone: { title: w.conflict.goneTitle, insist: w.conflict.createAgain },
    refused: { title: w.sync.refusedTitle, insist: t.common.retry },
  }[obstacle.kind];
  const subject = edit.draft ?? edit.was;

  return (
    <Sheet title={title} onClose={onClose}>
      <p class="muted">{facts(subject.title, when(subject))}</p>
      {obstacle.kind === "warnings" && <WarningList warnings={obstacle.warnings} />}
      {obstacle.kind === "conflict" && <Differences edit={edit} theirs={obstacle.theirs} />}
      {obstacle.kind === "gone" && <p>{w.conflict.goneText}</p>}
      {obstacle.kind === "refused" && (
        <>
          <Notice tone="danger">{obstacle.message}</Notice>
          {edit.draft && <p>{w.sync.refusedText}</p>}
        </>
      )}
      <div class="button-row">
        <Button onClick={giveUp.onClick}>{giveUp.label}</Button>
        <Button tone="primary" onClick={onInsist}>
          {insist}
        </Button>
      </div>
    </Sheet>
  );
}

function shownValue(draft: Draft, field: DraftField): string {
  if (field === "start") return when(draft);
  if (field === "rule") return describeRule(draft);
  if (field === "purpose") return w.purposes[draft.purpose];
  if (field === "location") return draft.location?.name ?? t.common.notSet;
  if (field === "travel")
    return draft.travel ? facts(w.longHaul[draft.travel.by], draft.travel.to.name) : t.common.notSet;
  const value = draft[field];
  return typeof value === "boolean"
    ? value
      ? w.conflict.yes
      : w.conflict.no
    : String(value ?? t.common.notSet);
}

function Differences({ edit: { was, draft }, theirs }: { edit: Edit; theirs: Draft }) {
  const mine = draft ? rebased(was, draft, theirs) : was;
  const touched = new Set([...changedFields(was, theirs), ...changedFields(theirs, mine)]);
  const fields = [...touched].filter((field) => field !== "end" && field !== "all_day");
  return (
    <>
      <p>{draft ? w.conflict.text : w.conflict.deleteText}</p>
      {fields.length > 0 && (
        <table class="differences card">
          <thead>
            <tr>
              <td />
              <th scope="col">{w.conflict.theirs}</th>
              <th scope="col">{draft ? w.conflict.mine : w.conflict.before}</th>
            </tr>
          </thead>
          <tbody>
            {fields.map((field) => (
              <tr key={field}>
                <th scope="row">{field === "start" ? w.history.fields.time : w.fields[field]}</th>
                <td>{shownValue(theirs, field)}</td>
                <td>{shownValue(mine, field)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </>
  );
}
