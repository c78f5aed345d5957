import { Plus, X } from "lucide-preact";
import { useState } from "preact/hooks";
import type { TravelMode } from "../api/types";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { Switch } from "../ui/Choice";
import { Field, Form, type FormValues } from "../ui/Form";
import { Sheet } from "../ui/Sheet";
import type { Preferences } from "./api";
import { ClockField } from "./ClockField";
import { w } from "./words";

const MAX_FORBIDDEN = 6;
const NIGHT = { from: "22:00", to: "06:00" };

interface ModeSheetProps {
  mode: TravelMode;
  own: Preferences;
  onChange(change: Partial<Preferences>): void;
  onClose(): void;
}

export function ModeSheet({ mode, own, onChange, onClose }: ModeSheetProps) {
  const limit = own.limits.find((limit) => limit.mode === mode);
  const [isOn, setOn] = useState(true);
  const [isLastResort, setLastResort] = useState(own.last_resorts.includes(mode));
  const [forbidden, setForbidden] = useState(limit?.forbidden ?? []);

  function apply(value: FormValues) {
    const metres = (name: string) => (value(name) ? Math.round(Number(value(name)) * 1000) : null);
    const others = (modes: TravelMode[]) => modes.filter((other) => other !== mode);
    onChange({
      modes: isOn ? own.modes : others(own.modes),
      last_resorts: [...others(own.last_resorts), ...(isLastResort ? [mode] : [])],
      limits: [
        ...own.limits.filter((other) => other !== limit),
        { mode, min_m: metres("min_m"), max_m: metres("max_m"), forbidden },
      ],
    });
    onClose();
  }

  return (
    <Sheet title={t.travel.modes[mode]} onClose={onClose}>
      <Form submit={t.common.done} onSubmit={apply}>
        {own.modes.length > 1 && <Switch label={w.modes.use} on={isOn} onChange={setOn} />}
        <Switch
          label={w.modes.lastResort}
          hint={w.modes.lastResortHint}
          on={isLastResort}
          onChange={setLastResort}
        />
        <div class="pair">
          {(["min_m", "max_m"] as const).map((name) => {
            const metres = limit?.[name];
            const kilometres = typeof metres === "number" ? metres / 1000 : "";
            return (
              <Field
                key={name}
                type="number"
                name={name}
                min={0}
                max={40_000}
                step="any"
                label={w.modes[name]}
                defaultValue={kilometres}
              />
            );
          })}
        </div>
        {forbidden.map((hours, index) => (
          <div key={index} class="field-with-button">
            <div class="pair">
              <ClockField
                label={w.modes.notFrom}
                value={hours.from}
                onChange={(from) => setForbidden(forbidden.with(index, { ...hours, from }))}
              />
              <ClockField
                label={w.to}
                value={hours.to}
                onChange={(to) => setForbidden(forbidden.with(index, { ...hours, to }))}
              />
            </div>
            <Button
              icon={X}
              tone="quiet"
              label={w.remove(t.time.span(hours.from, hours.to))}
              onClick={() => setForbidden(forbidden.toSpliced(index, 1))}
            />
          </div>
        ))}
        {forbidden.length < MAX_FORBIDDEN && (
          <Button icon={Plus} onClick={() => setForbidden([...forbidden, NIGHT])}>
            {w.modes.forbid}
          </Button>
        )}
      </Form>
    </Sheet>
  );
}
