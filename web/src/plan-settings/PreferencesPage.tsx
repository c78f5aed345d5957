import { ArrowUp, Plus } from "lucide-preact";
import { useState } from "preact/hooks";
import type { TravelMode } from "../api/types";
import { outdate } from "../calendar/offline/agenda";
import { t } from "../i18n";
import { formatDistance } from "../i18n/format";
import { Button } from "../ui/Button";
import { Segmented, Switch } from "../ui/Choice";
import { Field, Form, type FormValues } from "../ui/Form";
import { facts, List, Row } from "../ui/List";
import { Section } from "../ui/Page";
import { showToast } from "../ui/Toast";
import { useLoaded } from "../ui/use-loaded";
import { WhenLoaded } from "../ui/WhenLoaded";
import { loadPreferences, MAX_EARLY_MIN, type Preferences, savePreferences } from "./api";
import { ClockField } from "./ClockField";
import { MoneyFields, moneyFrom, namesFrom } from "./fields";
import { ModeSheet } from "./ModeSheet";
import { SettingsPage } from "./SettingsPage";
import { Toggles } from "./Toggles";
import { w } from "./words";

const ALL_MODES = Object.keys(t.travel.modes) as TravelMode[];
const OWN_VEHICLES: TravelMode[] = ["bike", "car", "motorbike"];
const USUAL_MORNING = "07:00";

export function PreferencesPage() {
  const loaded = useLoaded("preferences", loadPreferences);
  return (
    <SettingsPage>
      <WhenLoaded loaded={loaded}>{(initial) => <PreferencesForm initial={initial} />}</WhenLoaded>
    </SettingsPage>
  );
}

function describeMode(mode: TravelMode, { limits, last_resorts, vehicles }: Preferences): string {
  const { min_m, max_m, forbidden = [] } = limits.find((limit) => limit.mode === mode) ?? {};
  return facts(
    OWN_VEHICLES.includes(mode) && !vehicles.includes(mode) && w.modes.needsVehicle,
    last_resorts.includes(mode) && w.modes.lastResort,
    typeof min_m === "number" && w.modes.atLeast(formatDistance(min_m)),
    typeof max_m === "number" && w.modes.atMost(formatDistance(max_m)),
    ...forbidden.map(({ from, to }) => w.modes.notBetween(t.time.span(from, to))),
  );
}

function PreferencesForm({ initial }: { initial: Preferences }) {
  const [own, setOwn] = useState(initial);
  const [editing, setEditing] = useState<TravelMode | null>(null);
  const { modes, vehicles, morning_at } = own;

  const set = (change: Partial<Preferences>) => setOwn({ ...own, ...change });
  const promote = (mode: TravelMode, index: number) =>
    set({ modes: modes.toSpliced(index, 1).toSpliced(index - 1, 0, mode) });
  const switchOn = (mode: TravelMode) =>
    set({
      modes: [...modes, mode],
      vehicles: OWN_VEHICLES.filter((it) => it === mode || vehicles.includes(it)),
    });

  async function save(value: FormValues) {
    await savePreferences({
      ...own,
      memberships: namesFrom(value("memberships")),
      early_min: Number(value("early_min")),
      car_cost_per_km: value("amount") ? moneyFrom(value) : null,
    });
    outdate();
    showToast(w.saved);
  }

  return (
    <div class="preferences">
      <Form submit={t.common.save} onSubmit={save}>
        <Section title={w.goal}>
          <Segmented label={w.goal} options={w.goals} value={own.goal} onChange={(goal) => set({ goal })} />
        </Section>
        <Section title={w.modes.title}>
          <List>
            {modes.map((mode, index) => (
              <Row
                key={mode}
                lead={<span class="row-icon">{index + 1}</span>}
                title={t.travel.modes[mode]}
                detail={describeMode(mode, own)}
                onClick={() => setEditing(mode)}
                action={
                  index > 0 && (
                    <Button
                      icon={ArrowUp}
                      tone="quiet"
                      label={w.modes.promote(t.travel.modes[mode])}
                      onClick={() => promote(mode, index)}
                    />
                  )
                }
              />
            ))}
          </List>
          <div class="toggles">
            {ALL_MODES.filter((mode) => !modes.includes(mode)).map((mode) => (
              <Button key={mode} small icon={Plus} onClick={() => switchOn(mode)}>
                {t.travel.modes[mode]}
              </Button>
            ))}
          </div>
        </Section>
        <Section title={w.have}>
          <div class="card stack">
            <Toggles
              label={w.vehicles}
              hint={w.vehiclesHint}
              options={OWN_VEHICLES.map((mode) => [mode, t.travel.modes[mode]])}
              chosen={vehicles}
              onChange={(vehicles) => set({ vehicles })}
            />
            <MoneyFields label={w.carCost} initial={initial.car_cost_per_km} />
            <Field
              name="memberships"
              label={w.memberships}
              hint={w.membershipsHint}
              defaultValue={initial.memberships.join(", ")}
            />
            <Switch label={w.wheelchair} on={own.wheelchair} onChange={(wheelchair) => set({ wheelchair })} />
          </div>
        </Section>
        <Section title={w.timing}>
          <div class="card stack">
            <Field
              required
              type="number"
              name="early_min"
              min={0}
              max={MAX_EARLY_MIN}
              label={w.early}
              hint={w.earlyHint}
              defaultValue={initial.early_min}
            />
            <Switch
              label={w.morning}
              on={morning_at !== null}
              onChange={(on) => set({ morning_at: on ? USUAL_MORNING : null })}
            />
            {morning_at && (
              <ClockField
                label={w.morningAt}
                value={morning_at}
                onChange={(morning_at) => set({ morning_at })}
              />
            )}
          </div>
        </Section>
      </Form>
      {editing && <ModeSheet mode={editing} own={own} onChange={set} onClose={() => setEditing(null)} />}
    </div>
  );
}
