import { formatSpan, useSpanFields } from "../bus/period";
import type { SpecialEvent } from "../bus/types";
import { type Closable, FormSheet, useSheet } from "../bus/use-sheet";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { Section } from "../ui/Page";
import { offerHours, withdrawOffer } from "./api";

const words = t.drive.events;

export function Offers({ events }: { events: SpecialEvent[] }) {
  const { sheet, open, close } = useSheet();
  return (
    <Section title={words.title}>
      {events.map((event) => {
        const [offer] = event.offers;
        return (
          <div key={event.id} class="card stack">
            <EventHeading event={event} />
            {offer && <strong>{(offer.accepted ? words.accepted : words.offered)(formatSpan(offer))}</strong>}
            {!offer?.accepted && (
              <div class="button-row">
                <Button onClick={() => open(<OfferSheet event={event} onClose={close} />)}>
                  {offer ? words.change : words.offer}
                </Button>
                {offer && <Button onClick={() => withdrawOffer(event.id)}>{words.withdraw}</Button>}
              </div>
            )}
          </div>
        );
      })}
      {sheet}
    </Section>
  );
}

export function EventHeading({ event }: { event: SpecialEvent }) {
  return (
    <div class="row-text">
      <h3>{event.name}</h3>
      <span class="muted">{formatSpan(event)}</span>
      {event.note && <span class="as-typed">{event.note}</span>}
    </div>
  );
}

function OfferSheet({ event, onClose }: { event: SpecialEvent } & Closable) {
  const hours = useSpanFields(event.offers[0] ?? event);
  return (
    <FormSheet
      title={event.name}
      submit={words.offer}
      onSubmit={() => offerHours(event.id, hours.read())}
      onClose={onClose}
    >
      {hours.fields}
    </FormSheet>
  );
}
