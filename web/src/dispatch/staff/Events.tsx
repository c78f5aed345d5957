import { Pencil } from "lucide-preact";
import { formatSpan, hoursFromNow, useSpanFields } from "../../bus/period";
import type { SpecialEvent } from "../../bus/types";
import { type Closable, FormSheet, useSheet } from "../../bus/use-sheet";
import { EventHeading } from "../../drive/Offers";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { Field, type FormValues, MAX_LABEL_CHARS } from "../../ui/Form";
import { TextArea } from "../../ui/Inputs";
import { Row } from "../../ui/List";
import { Section } from "../../ui/Page";
import { Badge } from "../../ui/States";
import { AddButton, RemoveButton, Rows } from "../parts";
import { cancelEvent, saveEvent } from "./api";
import { type Crew, ShiftSheet } from "./ShiftSheets";

const MAX_NOTE_CHARS = 1_000;
const words = t.dispatch.events;

export function Events({ events, crew, onChange }: { events: SpecialEvent[]; crew: Crew; onChange(): void }) {
  const { sheet, open, close, confirm } = useSheet(onChange);
  const edit = (saved?: SpecialEvent) => open(<EventSheet saved={saved} onClose={close} />);
  return (
    <Section title={t.drive.events.title} action={<AddButton onClick={() => edit()}>{words.add}</AddButton>}>
      {events.length === 0 && <p class="card hint">{words.none}</p>}
      {events.map((event) => (
        <div key={event.id} class="card section">
          <div class="inline">
            <EventHeading event={event} />
            <Button
              icon={Pencil}
              tone="quiet"
              label={t.dispatch.edit(event.name)}
              onClick={() => edit(event)}
            />
            <RemoveButton
              name={event.name}
              onClick={() => confirm(words.cancel, () => cancelEvent(event.id))}
            />
          </div>
          <Rows none={words.noOffers}>
            {event.offers.map((offer) => {
              const accept = () =>
                open(<ShiftSheet offer={{ ...offer, event_id: event.id }} crew={crew} onClose={close} />);
              return (
                <Row
                  key={offer.driver.user_id}
                  title={offer.driver.username}
                  detail={formatSpan(offer)}
                  badge={offer.accepted && <Badge tone="good">{words.accepted}</Badge>}
                  action={
                    !offer.accepted && (
                      <Button small onClick={accept}>
                        {words.accept}
                      </Button>
                    )
                  }
                />
              );
            })}
          </Rows>
        </div>
      ))}
      {sheet}
    </Section>
  );
}

function EventSheet({ saved, onClose }: { saved?: SpecialEvent } & Closable) {
  const span = useSpanFields(saved ?? hoursFromNow(24, 28));
  const save = (value: FormValues) =>
    saveEvent({ ...span.read(), name: value("name"), note: value("note") || null }, saved?.id);
  return (
    <FormSheet
      title={saved?.name ?? words.add}
      submit={saved ? t.common.save : words.ask}
      onSubmit={save}
      onClose={onClose}
    >
      <Field
        required
        label={t.common.name}
        name="name"
        maxLength={MAX_LABEL_CHARS}
        defaultValue={saved?.name}
      />
      {span.fields}
      <TextArea label={t.drive.note} name="note" rows={2} maxChars={MAX_NOTE_CHARS} initial={saved?.note} />
    </FormSheet>
  );
}
