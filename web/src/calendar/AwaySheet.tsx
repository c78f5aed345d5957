import { useState } from "preact/hooks";
import { t } from "../i18n";
import { formatCo2, formatDistance } from "../i18n/format";
import { durationOf } from "../itinerary/times";
import { timeZone } from "../live/me";
import { type LocalTime, toInstant, toLocal } from "../time/zoned";
import { DateTimeField } from "../ui/DateTimeField";
import { Form } from "../ui/Form";
import { facts, List, Row } from "../ui/List";
import { OutsideLink } from "../ui/OutsideLink";
import { Section } from "../ui/Page";
import { Sheet } from "../ui/Sheet";
import { takeTrip } from "./api";
import { LONG_HAUL_ICONS } from "./day";
import { VenueField } from "./editor/VenueField";
import type { TripAway, TripOffer, Venue } from "./types";
import { useConfirming } from "./use-saving";
import { when } from "./wording";
import { w } from "./words";

type Way = TripOffer["ways"][number];
type Direction = "outward" | "back";

interface Leg {
  way: Way;
  depart: LocalTime;
  arrive: LocalTime;
  from: Venue | null;
  to: Venue | null;
}

function suggested(way: Way, direction: Direction): Leg {
  const local = (at: string) => toLocal(Date.parse(at), timeZone.value);
  return {
    way,
    depart: local(way[direction].depart_at),
    arrive: local(way[direction].arrive_at),
    from: null,
    to: null,
  };
}

function chosenWay({ way, depart, arrive, from, to }: Leg): TripAway["outward"] {
  const zone = timeZone.value;
  return { by: way.by, depart_at: toInstant(depart, zone), arrive_at: toInstant(arrive, zone), from, to };
}

export function AwaySheet({ offer, onClose }: { offer: TripOffer; onClose(): void }) {
  const [first] = offer.ways;
  const [legs, setLegs] = useState(
    first && { outward: suggested(first, "outward"), back: suggested(first, "back") },
  );
  const [lodging, setLodging] = useState<Venue | null>(null);
  const { attempt, sheet } = useConfirming(onClose);
  if (!legs) return null;

  const trip = () => ({ outward: chosenWay(legs.outward), back: chosenWay(legs.back), lodging });
  const staysOver = legs.outward.arrive.date < legs.back.depart.date;
  return (
    <>
      <Sheet title={w.away.plan(offer.destination.name ?? "")} onClose={onClose}>
        <Form
          submit={w.away.add}
          onSubmit={() => attempt((confirm) => takeTrip(offer.id, { ...trip(), confirm }))}
        >
          <p class="muted">
            {facts(
              when({ start: offer.first_start, end: offer.last_end }),
              w.away.distance(formatDistance(offer.distance_m)),
            )}
          </p>
          {(["outward", "back"] as const).map((direction) => (
            <LegFields
              key={direction}
              ways={offer.ways}
              direction={direction}
              leg={legs[direction]}
              onChange={(leg) => setLegs({ ...legs, [direction]: leg })}
            />
          ))}
          {staysOver && (
            <Section title={w.fields.lodging}>
              <VenueField label={w.away.lodging} value={lodging} onChange={setLodging} />
              <p class="hint">{w.away.lodgingHint}</p>
              <Checkouts checkouts={offer.lodging_checkouts} />
            </Section>
          )}
          <p class="hint">{w.away.estimate}</p>
        </Form>
      </Sheet>
      {sheet}
    </>
  );
}

interface LegFieldsProps {
  ways: Way[];
  direction: Direction;
  leg: Leg;
  onChange(leg: Leg): void;
}

function LegFields({ ways, direction, leg, onChange }: LegFieldsProps) {
  const set = (change: Partial<Leg>) => onChange({ ...leg, ...change });
  return (
    <Section title={w.away[direction]}>
      <List>
        {ways.map((way) => {
          const { depart_at, arrive_at, co2_g } = way[direction];
          return (
            <Row
              key={way.by}
              icon={LONG_HAUL_ICONS[way.by]}
              title={facts(w.longHaul[way.by], durationOf(way[direction]))}
              detail={
                <>
                  {when({ start: depart_at, end: arrive_at })}
                  <br />
                  {co2_g !== null && t.travel.co2(formatCo2(co2_g))}
                </>
              }
              pressed={way === leg.way}
              onClick={() => onChange(suggested(way, direction))}
            />
          );
        })}
      </List>
      <Checkouts checkouts={leg.way.checkouts} />
      <details class="disclosure">
        <summary>{w.away.booked}</summary>
        <div class="stack">
          <DateTimeField
            label={w.away.departs}
            hint=""
            value={leg.depart}
            onChange={(depart) => set({ depart })}
          />
          <VenueField label={w.editor.from} value={leg.from} onChange={(from) => set({ from })} />
          <DateTimeField
            label={w.away.arrives}
            hint=""
            value={leg.arrive}
            onChange={(arrive) => set({ arrive })}
          />
          <VenueField label={w.editor.to} value={leg.to} onChange={(to) => set({ to })} />
        </div>
      </details>
    </Section>
  );
}

function Checkouts({ checkouts }: { checkouts: Way["checkouts"] }) {
  return checkouts.map(({ operator, url }) => (
    <OutsideLink key={operator} href={url}>
      {w.away.bookWith(operator)}
    </OutsideLink>
  ));
}
