import { useState } from "preact/hooks";
import type { Schemas } from "../../bus/types";
import { type Closable, FormSheet } from "../../bus/use-sheet";
import { LinePicker, type Target } from "../../concerns/TargetPickers";
import { t } from "../../i18n";
import { Field, type FormValues } from "../../ui/Form";
import { Select } from "../../ui/Inputs";
import { draftPlan } from "./api";

const words = t.dispatch.schedules;

/** As typed: percentages, minutes and hours of the day. They start at the server's defaults. */
const ASSUMPTIONS = [
  { name: "first_hour", min: 0, max: 23, usual: 6 },
  { name: "last_hour", min: 1, max: 47, usual: 24 },
  { name: "target_load", min: 10, max: 100, usual: 80 },
  { name: "asking_share", min: 1, max: 100, usual: 100 },
  { name: "longest_headway_s", min: 1, max: 180, usual: 30 },
] as const;

export function DraftSheet({ onDrafted, onClose }: { onDrafted(id: string): void } & Closable) {
  const [routes, setRoutes] = useState<Target[]>([]);

  async function draft(value: FormValues) {
    const number = (name: string) => Number(value(name));
    const plan = await draftPlan({
      kind: value("kind") as Schemas["DayKind"],
      route_ids: routes.length > 0 ? routes.map(({ id }) => id) : null,
      fleet: value("fleet") ? number("fleet") : null,
      first_hour: number("first_hour"),
      last_hour: number("last_hour"),
      target_load: number("target_load") / 100,
      asking_share: number("asking_share") / 100,
      longest_headway_s: number("longest_headway_s") * 60,
    });
    onDrafted(plan.id);
  }

  return (
    <FormSheet title={words.draft} submit={words.makeDraft} onSubmit={draft} onClose={onClose}>
      <p class="muted">{words.draftText}</p>
      <Select label={words.kind} name="kind" options={words.kinds} initial="class" />
      <LinePicker chosen={routes} onChange={setRoutes} />
      <div class="pair desk-fields">
        {ASSUMPTIONS.map(({ usual, ...field }) => (
          <Field
            key={field.name}
            {...field}
            required
            type="number"
            label={words.assumptions[field.name]}
            defaultValue={String(usual)}
          />
        ))}
        <Field
          type="number"
          label={words.fleet}
          name="fleet"
          min={1}
          max={1_000}
          placeholder={words.wholeFleet}
        />
      </div>
    </FormSheet>
  );
}
