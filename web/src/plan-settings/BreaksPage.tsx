import { Coffee } from "lucide-preact";
import { useState } from "preact/hooks";
import { DAY_MIN, WEEKDAY_INDEXES } from "../calendar/dates";
import { WeekdayPicker } from "../calendar/WeekdayPicker";
import { weekdayName } from "../calendar/wording";
import { t } from "../i18n";
import { formatDuration } from "../i18n/format";
import { Segmented } from "../ui/Choice";
import { Field, Form, type FormValues, MAX_LABEL_CHARS } from "../ui/Form";
import { facts } from "../ui/List";
import { type BreakRule, loadBreaks, saveBreaks } from "./api";
import { ClockField, minutesOf } from "./ClockField";
import { type RuleFormProps, RuleList } from "./SettingsPage";
import { w } from "./words";

const WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"] as const;

const LUNCH: BreakRule = {
  name: w.breaks.lunch,
  from: "12:00",
  to: "14:00",
  preferred_min: 60,
  minimum_min: 30,
  weekdays: [],
};

function windowMin({ from, to }: Pick<BreakRule, "from" | "to">): number {
  return (minutesOf(to) - minutesOf(from) + DAY_MIN) % DAY_MIN;
}

function isFixed(rule: BreakRule): boolean {
  return rule.minimum_min === windowMin(rule);
}

function daysOf({ weekdays }: BreakRule): number[] {
  return weekdays.length > 0 ? weekdays.map((day) => WEEKDAYS.indexOf(day)) : WEEKDAY_INDEXES;
}

function describe(rule: BreakRule): string {
  const days = daysOf(rule);
  return facts(
    t.time.span(rule.from, rule.to),
    isFixed(rule)
      ? w.breaks.kinds.fixed
      : w.breaks.lengths(formatDuration(rule.preferred_min * 60), formatDuration(rule.minimum_min * 60)),
    days.length === WEEKDAYS.length ? w.breaks.everyDay : days.map((day) => weekdayName(day)).join(", "),
  );
}

export function BreaksPage() {
  return (
    <RuleList
      icon={Coffee}
      words={w.breaks}
      load={loadBreaks}
      save={saveBreaks}
      describe={describe}
      RuleForm={BreakForm}
    />
  );
}

function BreakForm({ rule = LUNCH, onSave }: RuleFormProps<BreakRule>) {
  const [hours, setHours] = useState({ from: rule.from, to: rule.to });
  const [kind, setKind] = useState<keyof typeof w.breaks.kinds>(isFixed(rule) ? "fixed" : "flexible");
  const [days, setDays] = useState(daysOf(rule));
  const length = { required: true, type: "number", min: 1, max: windowMin(hours) } as const;

  function save(value: FormValues) {
    const minutes = (name: string) => (kind === "fixed" ? windowMin(hours) : Number(value(name)));
    return onSave({
      ...hours,
      name: value("name"),
      preferred_min: minutes("preferred_min"),
      minimum_min: minutes("minimum_min"),
      weekdays: WEEKDAYS.filter((_, day) => days.includes(day)),
    });
  }

  return (
    <Form submit={t.common.save} onSubmit={save}>
      <Field
        required
        name="name"
        label={t.common.name}
        maxLength={MAX_LABEL_CHARS}
        defaultValue={rule.name}
      />
      <Segmented label={w.breaks.kind} options={w.breaks.kinds} value={kind} onChange={setKind} />
      <div class="pair">
        <ClockField label={w.from} value={hours.from} onChange={(from) => setHours({ ...hours, from })} />
        <ClockField label={w.to} value={hours.to} onChange={(to) => setHours({ ...hours, to })} />
      </div>
      {kind === "flexible" && (
        <div class="pair">
          <Field
            {...length}
            name="preferred_min"
            label={w.breaks.preferred}
            defaultValue={rule.preferred_min}
          />
          <Field
            {...length}
            name="minimum_min"
            label={w.breaks.least}
            hint={w.breaks.leastHint}
            defaultValue={rule.minimum_min}
          />
        </div>
      )}
      <WeekdayPicker label={w.breaks.days} chosen={days} onChange={setDays} />
    </Form>
  );
}
