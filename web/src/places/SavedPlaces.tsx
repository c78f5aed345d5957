import { House, Pencil, Plus, Star, Trash2 } from "lucide-preact";
import { useState } from "preact/hooks";
import { Problem } from "../api/problem";
import type { Place, SavedPlace } from "../api/types";
import { t } from "../i18n";
import { goLink } from "../journeys/search-link";
import { overview } from "../live/me";
import { Button } from "../ui/Button";
import { Field, Form, type FormValues, MAX_LABEL_CHARS } from "../ui/Form";
import { List, Row } from "../ui/List";
import { Section } from "../ui/Page";
import { Sheet } from "../ui/Sheet";
import { PlaceField } from "./PlaceField";
import { removePlace, savePlace, travel } from "./travel";

/** Each leads to a search from where I am. */
export function SavedPlaces() {
  const [edited, setEdited] = useState<Partial<SavedPlace> | null>(null);
  const home = overview.value?.account.home;
  const places = travel.value?.places ?? [];
  return (
    <Section title={t.places.saved}>
      <List>
        {home && (
          <Row icon={House} title={t.places.home} href={goLink({ to: { ...home, name: t.places.home } })} />
        )}
        {places.map((saved) => (
          <Row
            key={saved.id}
            icon={Star}
            title={saved.label}
            detail={saved.place.name !== saved.label && saved.place.name}
            href={goLink({ to: { ...saved.place, name: saved.label } })}
            action={
              <Button
                icon={Pencil}
                tone="quiet"
                label={t.places.edit(saved.label)}
                onClick={() => setEdited(saved)}
              />
            }
          />
        ))}
        <Row
          icon={Plus}
          title={t.places.add}
          detail={places.length === 0 && t.places.addHint}
          onClick={() => setEdited({})}
        />
      </List>
      {edited && <SavePlaceSheet saved={edited} onClose={() => setEdited(null)} />}
    </Section>
  );
}

export function SavePlaceSheet({ saved, onClose }: { saved: Partial<SavedPlace>; onClose(): void }) {
  const [place, setPlace] = useState<Place | null>(saved.place ?? null);
  const { id } = saved;

  async function save(value: FormValues) {
    if (!place) throw new Problem(t.places.chooseOne);
    await savePlace(value("label").trim() || place.name, place, id);
    onClose();
  }

  return (
    <Sheet title={saved.label ? t.places.edit(saved.label) : t.places.add} onClose={onClose}>
      <Form submit={t.common.save} onSubmit={save}>
        <PlaceField label={t.places.place} value={place} onChange={setPlace} />
        <Field
          label={t.places.label}
          name="label"
          placeholder={t.places.labelPlaceholder}
          defaultValue={saved.label}
          maxLength={MAX_LABEL_CHARS}
          autocomplete="off"
        />
        {id && (
          <Button icon={Trash2} onClick={() => removePlace(id).then(onClose)}>
            {t.places.remove}
          </Button>
        )}
      </Form>
    </Sheet>
  );
}
