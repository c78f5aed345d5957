import "./journeys.css";
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { Problem } from "../api/problem";
import type { Means, TravelMode } from "../api/types";
import { t } from "../i18n";
import { Segmented, Switch } from "../ui/Choice";
import { Form, type FormValues } from "../ui/Form";
import { facts } from "../ui/List";
import { Sheet } from "../ui/Sheet";
import { LimitField, limitIn } from "./LimitField";

const words = t.journeys.means;
const MODES = Object.keys(t.travel.modes) as TravelMode[];
const isTransit = (mode: TravelMode): mode is "transit" | "bus" | "train" =>
  Object.hasOwn(words.transit, mode);

function modesOf({ modes }: Means): TravelMode[] {
  return modes.length > 0 ? MODES.filter((mode) => modes.includes(mode)) : ["transit", "walk"];
}

export function describeMeans(means: Means): string {
  return facts(...modesOf(means).map((mode) => t.travel.modes[mode]), means.wheelchair && words.wheelchair);
}

interface MeansSheetProps {
  title: string;
  means: Means;
  onSave(means: Means): unknown;
  onClose(): void;
  children?: ComponentChildren;
}

export function MeansSheet({ title, means, onSave, onClose, children }: MeansSheetProps) {
  const [transit, setTransit] = useState<keyof typeof words.transit>(() => {
    const kinds = modesOf(means).filter(isTransit);
    return kinds.length > 1 ? "transit" : (kinds[0] ?? "none");
  });
  const [wheelchair, setWheelchair] = useState(means.wheelchair ?? false);

  async function save(value: FormValues) {
    const modes = MODES.filter((mode) => mode === transit || value(mode));
    if (modes.length === 0) throw new Problem(words.chooseOne);
    await onSave({ modes, wheelchair, max_walk_m: limitIn(value, "max_walk_m") });
    onClose();
  }

  return (
    <Sheet title={title} onClose={onClose}>
      <Form submit={t.common.done} onSubmit={save}>
        <div class="field">
          <strong>{words.transitTitle}</strong>
          <Segmented
            label={words.transitTitle}
            options={words.transit}
            value={transit}
            onChange={setTransit}
          />
        </div>
        <fieldset class="switch-set">
          <legend>{words.street}</legend>
          <div class="mode-choices">
            {MODES.filter((mode) => !isTransit(mode)).map((mode) => (
              <label key={mode} class="agreement">
                <input type="checkbox" name={mode} defaultChecked={modesOf(means).includes(mode)} />
                {t.travel.modes[mode]}
              </label>
            ))}
          </div>
        </fieldset>
        <Switch
          label={words.wheelchair}
          hint={words.wheelchairHint}
          on={wheelchair}
          onChange={setWheelchair}
        />
        <LimitField name="max_walk_m" initial={means.max_walk_m} />
        {children}
      </Form>
    </Sheet>
  );
}
