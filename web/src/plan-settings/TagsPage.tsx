import { Tag as TagIcon } from "lucide-preact";
import { useState } from "preact/hooks";
import type { TravelMode } from "../api/types";
import { t } from "../i18n";
import { Field, Form, type FormValues, MAX_LABEL_CHARS } from "../ui/Form";
import { facts } from "../ui/List";
import { loadTags, MAX_EARLY_MIN, saveTags, type Tag } from "./api";
import { type RuleFormProps, RuleList } from "./SettingsPage";
import { Toggles } from "./Toggles";
import { w } from "./words";

function describe({ modes, early_min }: Tag): string {
  return facts(
    modes.map((mode) => t.travel.modes[mode]).join(", ") || w.tags.anyMode,
    typeof early_min === "number" && w.tags.earlyBy(t.units.minutes(early_min)),
  );
}

export function TagsPage() {
  return (
    <RuleList
      icon={TagIcon}
      words={w.tags}
      load={loadTags}
      save={saveTags}
      describe={describe}
      RuleForm={TagForm}
    />
  );
}

function TagForm({ rule, onSave }: RuleFormProps<Tag>) {
  const [modes, setModes] = useState(rule?.modes ?? []);
  const save = (value: FormValues) =>
    onSave({ name: value("name"), modes, early_min: value("early_min") ? Number(value("early_min")) : null });
  return (
    <Form submit={t.common.save} onSubmit={save}>
      <Field
        required
        name="name"
        label={t.common.name}
        maxLength={MAX_LABEL_CHARS}
        defaultValue={rule?.name}
      />
      <Toggles
        label={w.tags.modes}
        hint={w.tags.modesHint}
        options={Object.entries(t.travel.modes) as [TravelMode, string][]}
        chosen={modes}
        onChange={setModes}
      />
      <Field
        type="number"
        name="early_min"
        min={0}
        max={MAX_EARLY_MIN}
        label={w.early}
        hint={w.tags.earlyHint}
        defaultValue={rule?.early_min ?? ""}
      />
    </Form>
  );
}
