import { Pencil, Trash } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import type { CarPark } from "../api/types";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { Field, Form, type FormValues } from "../ui/Form";
import { Section } from "../ui/Page";
import { ConfirmSheet, Sheet } from "../ui/Sheet";
import { removeSite, reportFreeLots } from "./api";

const words = t.parking.sites;

/** Uploaded by a manager, and not read from a feed or the map. */
export function isOwnSite({ id }: CarPark): boolean {
  return id.startsWith("site:");
}

export function SiteActions({ park, back, onChanged }: { park: CarPark; back: string; onChanged(): void }) {
  const { route } = useLocation();
  const [sheet, setSheet] = useState<"count" | "remove" | null>(null);
  const close = () => setSheet(null);

  async function report(value: FormValues) {
    for (const { vehicle } of park.lots) {
      if (value(vehicle) !== "")
        await reportFreeLots(park.id, { vehicle, available: Number(value(vehicle)) });
    }
    onChanged();
    close();
  }

  async function remove() {
    await removeSite(park.id);
    route(back, true);
    onChanged();
  }

  return (
    <Section title={words.manage}>
      <div class="button-row">
        <Button icon={Pencil} small onClick={() => setSheet("count")}>
          {words.count}
        </Button>
        <Button icon={Trash} small onClick={() => setSheet("remove")}>
          {words.remove.confirm}
        </Button>
      </div>
      {sheet === "count" && (
        <Sheet title={words.count} onClose={close}>
          <Form submit={t.common.save} onSubmit={report}>
            {park.lots.map(({ vehicle, available, capacity }) => (
              <Field
                key={vehicle}
                label={t.parking.vehicles[vehicle]}
                hint={capacity === null ? undefined : t.parking.lots(capacity)}
                name={vehicle}
                type="number"
                min={0}
                max={capacity ?? undefined}
                placeholder={String(available ?? t.travel.unknown)}
              />
            ))}
            <p class="hint">{words.countHint}</p>
            <code>POST /api/v1/car-parks/{encodeURIComponent(park.id)}/availability</code>
          </Form>
        </Sheet>
      )}
      {sheet === "remove" && <ConfirmSheet question={words.remove} onConfirm={remove} onClose={close} />}
    </Section>
  );
}
