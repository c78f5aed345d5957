import { ArrowUpDown, CircleDot, Flag } from "lucide-preact";
import { t } from "../i18n";
import { currentPosition } from "../location/current-position";
import { PlaceField } from "../places/PlaceField";
import { Button } from "../ui/Button";
import type { SearchControl } from "./SearchControls";

export function EndsForm({ search: { from, to }, onChange }: SearchControl) {
  async function swap() {
    const here = async () => to && { ...(await currentPosition()), name: t.places.here };
    onChange({ from: to, to: from ?? (await here()) });
  }

  return (
    <search class="ends">
      <PlaceField
        bare
        icon={CircleDot}
        label={t.journeys.from}
        placeholder={t.places.here}
        value={from ?? null}
        onChange={(place) => onChange({ from: place })}
        onHere={() => onChange({ from: undefined })}
      />
      <PlaceField
        bare
        icon={Flag}
        label={t.journeys.toLabel}
        placeholder={t.home.whereTo}
        noHere={!from}
        value={to ?? null}
        onChange={(place) => onChange({ to: place })}
      />
      <Button icon={ArrowUpDown} tone="quiet" label={t.journeys.swap} onClick={swap} />
    </search>
  );
}
