import "./parking.css";
import { ArrowLeft, Navigation } from "lucide-preact";
import type { CarParkDetail, ParkedVehicle, Place, Rate } from "../api/types";
import { t } from "../i18n";
import { formatDistance, formatMoney, formatNumber } from "../i18n/format";
import { goLink } from "../journeys/search-link";
import { distanceM } from "../map/geo";
import { LinkButton } from "../ui/Button";
import { facts, List, Row } from "../ui/List";
import { Section } from "../ui/Page";
import { Notice } from "../ui/States";
import { describeLots, FavouriteButton, LotsTile, nameOf, Updated } from "./CarParkRow";
import { type Tariff, tariffsFor } from "./rates";
import { isOwnSite, SiteActions } from "./SiteActions";
import { lengthOf, type Stay } from "./stay";

const words = t.parking;

interface DetailsProps {
  park: CarParkDetail;
  vehicle: ParkedVehicle;
  stay: Stay;
  centre: Place | null | undefined;
  back: string;
  isManager: boolean;
  onChanged(): void;
}

export function CarParkDetails({ park, vehicle, stay, centre, back, isManager, onChanged }: DetailsProps) {
  const { lat, lon, lots, cost, ev_charging, accessible_lots, source } = park;
  const to = { lat, lon, name: nameOf(park) };
  const known = [
    [words.costOf(lengthOf(stay)), cost && (cost.amount > 0 ? formatMoney(cost) : words.noCharge)],
    [words.evCharging, ev_charging === null ? null : ev_charging ? words.yes : words.no],
    [words.accessibleLots, accessible_lots === null ? null : formatNumber(accessible_lots)],
    ...(centre ? [[words.distanceFrom(centre.name), formatDistance(distanceM(centre, park))]] : []),
  ];
  return (
    <>
      <header class="car-park-head">
        <LinkButton icon={ArrowLeft} href={back} label={words.all} />
        <div class="row-text">
          <h2>{to.name}</h2>
          <p class="hint car-park-facts">
            <Updated park={park} />
          </p>
        </div>
        <FavouriteButton park={park} onChanged={onChanged} />
      </header>
      {park.favourite && <p class="hint">{words.favouriteHint}</p>}
      {!lots.some((own) => own.vehicle === vehicle) && <Notice tone="warning">{words.notForVehicle}</Notice>}
      <List>
        {lots.map((own) => (
          <Row
            key={own.vehicle}
            lead={<LotsTile lots={own} />}
            title={words.vehicles[own.vehicle]}
            detail={describeLots(own)}
          />
        ))}
      </List>
      <LinkButton
        icon={Navigation}
        tone="primary"
        href={goLink({ to, modes: [vehicle === "motorcycle" ? "motorbike" : "car"] })}
      >
        {words.directions}
      </LinkButton>
      <dl class="card pair car-park-figures">
        {known.map(([name, value]) => (
          <div key={name}>
            <dt class="hint">{name}</dt>
            <dd>{value ?? t.travel.unknown}</dd>
          </div>
        ))}
      </dl>
      <Rates tariffs={tariffsFor(park.rates, vehicle)} vehicle={vehicle} currency={park.currency} />
      {isManager && isOwnSite(park) && <SiteActions park={park} back={back} onChanged={onChanged} />}
      <p class="hint credit">
        {words.source(isOwnSite(park) ? words.sites.operator : (source ?? t.journeys.mapCredit))}
      </p>
    </>
  );
}

function Rates({
  tariffs,
  vehicle,
  currency,
}: {
  tariffs: Tariff[];
  vehicle: ParkedVehicle;
  currency: string | null;
}) {
  const money = (amount: number) => formatMoney({ amount, currency });
  function charge({ price, unit_min, cap }: Rate): string {
    if (price === 0) return words.noCharge;
    const each = unit_min
      ? words.rates.per(money(price), lengthOf({ minutes: unit_min }))
      : words.rates.flat(money(price));
    return facts(each, !!cap && words.rates.cap(money(cap)));
  }

  return (
    <Section title={words.rates.title} action={<span class="hint">{words.vehicles[vehicle]}</span>}>
      {tariffs.length === 0 && <p class="hint">{words.rates.none}</p>}
      {tariffs.map(({ days, bands }) => (
        <div key={days.join()} class="card tariff">
          <h3>
            {days.length === 3 ? words.rates.everyDay : facts(...days.map((day) => words.rates.days[day]))}
          </h3>
          <dl>
            {bands.map((band, index) => (
              <div key={index}>
                <dt>{band.from === band.to ? words.rates.allDay : t.time.span(band.from, band.to)}</dt>
                <dd>{charge(band)}</dd>
              </div>
            ))}
          </dl>
        </div>
      ))}
    </Section>
  );
}
