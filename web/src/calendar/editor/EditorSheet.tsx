import { useState } from "preact/hooks";
import { Problem } from "../../api/problem";
import { t } from "../../i18n";
import { timeZone } from "../../live/me";
import { loadTags } from "../../plan-settings/api";
import { Segmented, Switch } from "../../ui/Choice";
import { Field, Form, type FormValues } from "../../ui/Form";
import { Select, TextArea } from "../../ui/Inputs";
import { Sheet } from "../../ui/Sheet";
import { Notice } from "../../ui/States";
import { useLoaded } from "../../ui/use-loaded";
import { dateOf, isDate, lengthMs } from "../dates";
import { type Draft, repeats } from "../draft";
import { changing, creating } from "../offline/edit";
import { readRule, writeRule } from "../rule";
import type { Entry, LongHaul, Scope } from "../types";
import { useSaving } from "../use-saving";
import { w } from "../words";
import { RepeatFields, type Repeating } from "./RepeatFields";
import { TimeFields } from "./TimeFields";
import { timesOf, timingOf } from "./times";
import { VenueField } from "./VenueField";

const MAX_TITLE_CHARS = 200;
const MAX_NOTES_CHARS = 4_000;
const MAX_PASSENGERS = 8;

interface EditorProps {
  initial: Draft;
  /** As it was when the form opened, so that a change made elsewhere meanwhile is a conflict. */
  was?: Entry;
  onClose(): void;
}

interface PartProps {
  draft: Draft;
  set(change: Partial<Draft>): void;
}

export function EditorSheet({ initial, was, onClose }: EditorProps) {
  const zone = timeZone.value;
  const firstDate = dateOf(initial.start, zone);
  const [firstTimes] = useState(() => timesOf(initial, zone));
  const [firstRepeating] = useState<Repeating>(() =>
    initial.rule ? (readRule(initial.rule, firstDate, zone) ?? "custom") : "never",
  );
  const [draft, setDraft] = useState(initial);
  const [times, setTimes] = useState(firstTimes);
  const [repeating, setRepeating] = useState(firstRepeating);
  const isSeries = was !== undefined && repeats(was);
  const [scope, setScope] = useState<Scope>(isSeries ? "one" : "series");
  const saving = useSaving(onClose);

  const set = (change: Partial<Draft>) => setDraft((old) => ({ ...old, ...change }));
  const isGuest = Boolean(was?.invitation);
  const { later: _, ...guestScopes } = w.scope.options;

  /** What was not touched stays as it is written, to the second and the letter. */
  function rule(): string | null {
    const followsStart =
      typeof repeating === "object" && repeating.monthly !== "date" && times.start.date !== firstDate;
    if (scope === "one" || repeating === "custom" || (repeating === firstRepeating && !followsStart))
      return initial.rule;
    return repeating === "never" ? null : writeRule(repeating, times.start.date, times.allDay, zone);
  }

  function save(value: FormValues) {
    if (!isDate(times.start.date) || !isDate(times.end.date)) throw new Problem(w.editor.badDate);
    const notes = value("notes").replaceAll("\r\n", "\n") || null;
    const shared = !isGuest && { ...(times !== firstTimes && timingOf(times, zone)), notes, rule: rule() };
    const whole = { ...draft, ...shared };
    if (lengthMs(whole) < (whole.all_day ? 1 : 0)) throw new Problem(w.editor.endsBeforeStart);
    return saving.save(was ? changing(was, whole, scope) : creating(whole));
  }

  return (
    <>
      <Sheet title={was ? w.editor.edit : w.editor.create} onClose={onClose}>
        <Form submit={t.common.save} onSubmit={save}>
          {isSeries && (
            <Segmented<string>
              label={w.scope.label}
              options={isGuest ? guestScopes : w.scope.options}
              value={scope}
              onChange={(chosen) => setScope(chosen as Scope)}
            />
          )}
          {isGuest ? (
            <Notice>{w.editor.guestOnly}</Notice>
          ) : (
            <>
              <Field
                required
                autofocus={!was}
                name="title"
                autocomplete="off"
                pattern=".*\S.*"
                maxLength={MAX_TITLE_CHARS}
                label={w.fields.title}
                value={draft.title}
                onInput={(event) => set({ title: event.currentTarget.value })}
              />
              <Places draft={draft} set={set} />
              <TimeFields times={times} onChange={setTimes} />
              {scope !== "one" && (
                <RepeatFields
                  value={repeating}
                  start={isDate(times.start.date) ? times.start.date : firstDate}
                  hasCustom={firstRepeating === "custom"}
                  onChange={setRepeating}
                />
              )}
            </>
          )}
          <Segmented
            label={w.fields.purpose}
            options={w.purposes}
            value={draft.purpose}
            onChange={(purpose) => set({ purpose })}
          />
          <details class="disclosure" open={isGuest || undefined}>
            <summary>{w.editor.more}</summary>
            <div class="stack">
              <TravelNeeds draft={draft} set={set} />
              {!isGuest && <Kind draft={draft} set={set} />}
              {!isGuest && (
                <TextArea
                  name="notes"
                  label={w.fields.notes}
                  rows={3}
                  maxChars={MAX_NOTES_CHARS}
                  initial={initial.notes}
                />
              )}
            </div>
          </details>
        </Form>
      </Sheet>
      {saving.sheet}
    </>
  );
}

function Places({ draft: { location, travel, lodging }, set }: PartProps) {
  return (
    <>
      <VenueField
        label={travel ? w.editor.from : w.fields.location}
        required={lodging || travel !== null}
        value={location}
        onChange={(location) => set({ location })}
      />
      {travel && (
        <VenueField
          required
          label={w.editor.to}
          value={travel.to}
          onChange={(to) => set({ travel: { ...travel, to: to ?? {} } })}
        />
      )}
    </>
  );
}

function TravelNeeds({ draft, set }: PartProps) {
  const tags = useLoaded("tags", loadTags).data?.map(({ name }) => name) ?? [];
  const names = draft.tag ? [...tags, draft.tag] : tags;
  return (
    <>
      <div class="pair">
        <Select<string>
          name="tag"
          label={w.fields.tag}
          options={{ "": w.editor.noTag, ...Object.fromEntries(names.map((name) => [name, name])) }}
          initial={draft.tag ?? ""}
          onChange={(tag) => set({ tag: tag || null })}
        />
        <Select<string>
          name="passengers"
          label={w.fields.passengers}
          options={Object.fromEntries(
            Array.from({ length: MAX_PASSENGERS + 1 }, (_, count) => [count, String(count)]),
          )}
          initial={String(draft.passengers)}
          onChange={(count) => set({ passengers: Number(count) })}
        />
      </div>
      <Switch
        label={w.fields.baggage}
        hint={w.editor.baggageHint}
        on={draft.baggage}
        onChange={(baggage) => set({ baggage })}
      />
      <Switch
        label={w.fields.ends_day}
        hint={w.editor.endsDayHint}
        on={draft.ends_day}
        onChange={(ends_day) => set({ ends_day })}
      />
    </>
  );
}

function Kind({ draft: { travel, lodging }, set }: PartProps) {
  function choose(kind: string) {
    const isTravel = Object.hasOwn(w.longHaul, kind);
    set({
      lodging: kind === "lodging",
      travel: isTravel ? { by: kind as LongHaul, to: travel?.to ?? {} } : null,
    });
  }
  const trips = Object.entries(w.longHaul).map(([by, name]) => [by, w.editor.longTrip(name)]);
  return (
    <Select<string>
      name="kind"
      label={w.history.fields.kind}
      options={{ appointment: w.editor.appointment, lodging: w.fields.lodging, ...Object.fromEntries(trips) }}
      initial={travel?.by ?? (lodging ? "lodging" : "appointment")}
      onChange={choose}
    />
  );
}
