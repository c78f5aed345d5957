import { useState } from "preact/hooks";
import { Problem } from "../api/problem";
import type { Concern } from "../api/types";
import { t } from "../i18n";
import { timeZone } from "../live/me";
import { serverNow } from "../time/clock";
import { type LocalTime, toInstant, toLocal } from "../time/zoned";
import { Switch } from "../ui/Choice";
import { DateTimeField } from "../ui/DateTimeField";
import { Field, Form, type FormValues, MAX_LABEL_CHARS } from "../ui/Form";
import { Select, TextArea } from "../ui/Inputs";
import { Sheet } from "../ui/Sheet";
import { saveConcern } from "./api";
import { LinePicker, lineTarget, StopPicker, type Target } from "./TargetPickers";

const MAX_MESSAGE_CHARS = 1_000;
const DAY_MS = 86_400_000;
const words = t.concerns.form;

interface ConcernSheetProps {
  /** Left out for a new one. */
  concern?: Concern;
  onSaved(): void;
  onClose(): void;
}

export function ConcernSheet({ concern, onSaved, onClose }: ConcernSheetProps) {
  const [kind, setKind] = useState(concern?.kind ?? "alert");
  const [lines, setLines] = useState(concern?.lines.map(lineTarget) ?? []);
  const [stops, setStops] = useState<Target[]>(concern?.stops ?? []);
  const from = useOptionalTime(words.starts, concern?.from, 0);
  const until = useOptionalTime(words.ends, concern?.until, DAY_MS);
  const isOnLines = kind === "alert" || kind === "strike";

  async function save(value: FormValues) {
    if (kind === "alert" && lines.length + stops.length === 0) throw new Problem(words.needsTarget);
    const [start, end] = [from.instant(), until.instant()];
    if (end && Date.parse(end) <= Math.max(serverNow(), start ? Date.parse(start) : 0))
      throw new Problem(words.endsTooSoon);
    const trigger = {
      kind,
      route_ids: isOnLines ? lines.map(({ id }) => id) : [],
      stop_ids: kind === "rain" ? [] : stops.map(({ id }) => id),
      min_unsheltered_m: value("min_unsheltered_m") ? Number(value("min_unsheltered_m")) : undefined,
    };
    await saveConcern(
      { title: value("title"), message: value("message"), trigger, from: start, until: end },
      concern?.id,
    );
    onSaved();
    onClose();
  }

  return (
    <Sheet title={concern ? words.editTitle : t.concerns.add} onClose={onClose}>
      <Form submit={concern ? t.common.save : words.publish} onSubmit={save}>
        <Field
          label={words.title}
          name="title"
          defaultValue={concern?.title}
          maxLength={MAX_LABEL_CHARS}
          autocomplete="off"
          required
        />
        <TextArea
          label={words.message}
          name="message"
          initial={concern?.message}
          maxChars={MAX_MESSAGE_CHARS}
          rows={3}
          required
        />
        <Select label={words.kind} name="kind" options={t.concerns.kinds} initial={kind} onChange={setKind} />
        <p class="hint">{words.hints[kind]}</p>
        {isOnLines && <LinePicker chosen={lines} onChange={setLines} />}
        {kind === "rain" ? (
          <Field
            label={words.unsheltered}
            name="min_unsheltered_m"
            type="number"
            min={0}
            step="any"
            defaultValue={String(concern?.min_unsheltered_m ?? "")}
          />
        ) : (
          <StopPicker chosen={stops} onChange={setStops} />
        )}
        {from.fields}
        {until.fields}
      </Form>
    </Sheet>
  );
}

function useOptionalTime(label: string, initial: string | null | undefined, aheadMs: number) {
  const proposed = () => toLocal(initial ? Date.parse(initial) : serverNow() + aheadMs, timeZone.value);
  const [time, setTime] = useState<LocalTime | null>(initial ? proposed : null);
  const fields = (
    <>
      <Switch label={label} on={time !== null} onChange={(on) => setTime(on ? proposed() : null)} />
      {time && (
        <DateTimeField
          label={t.journeys.time}
          hint={t.plan.zone(timeZone.value)}
          value={time}
          onChange={setTime}
        />
      )}
    </>
  );
  return { fields, instant: () => (time ? toInstant(time, timeZone.value) : undefined) };
}
