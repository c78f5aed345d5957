import { createPortal } from "preact";
import type { Place } from "../api/types";
import { t } from "../i18n";
import { formatPoint } from "../map/geo";
import { PlacePicker, pickedPoint } from "../map/PlacePicker";
import { Form, type FormValues } from "../ui/Form";
import { Sheet } from "../ui/Sheet";

interface PickOnMapProps {
  initial: Place | null;
  onPick(place: Place): void;
  onClose(): void;
}

/** Drawn outside its field, which may be in a form already. */
export function PickOnMapSheet({ initial, onPick, onClose }: PickOnMapProps) {
  function pick(value: FormValues) {
    const { lat, lon } = pickedPoint(value);
    onClose();
    onPick({ lat, lon, name: formatPoint({ lat, lon }) });
  }

  return createPortal(
    <Sheet title={t.places.pickOnMap} onClose={onClose}>
      <Form submit={t.places.usePoint} onSubmit={pick}>
        <PlacePicker tall label={t.places.place} initial={initial} />
      </Form>
    </Sheet>,
    document.body,
  );
}
