import { useState } from "preact/hooks";
import { t } from "../i18n";
import { formatDate } from "../i18n/format";
import { MoneyFields, moneyFrom, namesFrom } from "../plan-settings/fields";
import { Toggles } from "../plan-settings/Toggles";
import { Field, type FormValues, MAX_LABEL_CHARS } from "../ui/Form";
import { Select } from "../ui/Inputs";
import { facts } from "../ui/List";
import type { Catalogue, Terms, Validity } from "./api";
import { w } from "./words";

export interface TabProps {
  catalogue: Catalogue;
  revision: number;
  onChange(): void;
}

/** What a held ticket and one on sale have in common. */
type SharedTerms = Omit<Terms, "agencies">;
type Vehicle = Terms["vehicles"][number];

function describeValidity(validity: Validity): string {
  switch (validity.kind) {
    case "single":
      return w.kinds.single;
    case "rides":
      return w.rides(validity.count);
    case "minutes":
      return t.units.minutes(validity.minutes);
    case "days":
      return t.units.days(validity.days);
    case "season":
      return t.time.span(formatDate(validity.first_day), formatDate(validity.last_day, { year: "numeric" }));
  }
}

export function describeTerms({ validity, vehicles, lines }: SharedTerms): string {
  return facts(
    describeValidity(validity),
    vehicles.map((vehicle) => t.travel.vehicles[vehicle]).join(", "),
    lines.join(", "),
  );
}

function validityFrom(value: FormValues): Validity {
  const amount = Number(value("length"));
  const kinds: Record<string, Validity> = {
    rides: { kind: "rides", count: amount },
    minutes: { kind: "minutes", minutes: amount },
    days: { kind: "days", days: amount },
    season: { kind: "season", first_day: value("first_day"), last_day: value("last_day") },
  };
  return kinds[value("kind")] ?? { kind: "single" };
}

/** Reads what `TermsFields` shows. */
export function termsFrom(value: FormValues): SharedTerms {
  return {
    name: value("name"),
    price: moneyFrom(value),
    validity: validityFrom(value),
    vehicles: namesFrom(value("vehicles")) as Vehicle[],
    lines: namesFrom(value("lines")),
  };
}

interface TermsFieldsProps {
  initial: SharedTerms | undefined;
  catalogue: Catalogue;
  onKind?(kind: Validity["kind"]): void;
}

export function TermsFields({ initial, catalogue, onKind }: TermsFieldsProps) {
  const [kind, setKind] = useState(initial?.validity.kind ?? "single");
  const [vehicles, setVehicles] = useState(initial?.vehicles ?? []);
  const given: Record<string, string | number> = { ...initial?.validity };
  const currency = catalogue.ticket_types[0]?.price.currency ?? null;

  function choose(chosen: Validity["kind"]) {
    setKind(chosen);
    onKind?.(chosen);
  }

  return (
    <>
      <Field
        required
        name="name"
        label={t.common.name}
        maxLength={MAX_LABEL_CHARS}
        defaultValue={initial?.name}
      />
      <MoneyFields required label={w.price} initial={initial?.price ?? { currency }} />
      <Select name="kind" label={w.validity} options={w.kinds} initial={kind} onChange={choose} />
      {kind === "season" ? (
        <div class="pair">
          <Field required type="date" name="first_day" label={w.firstDay} defaultValue={given.first_day} />
          <Field required type="date" name="last_day" label={w.lastDay} defaultValue={given.last_day} />
        </div>
      ) : (
        kind !== "single" && (
          <Field
            key={kind}
            required
            type="number"
            name="length"
            min={1}
            label={w.lengths[kind]}
            defaultValue={given[kind === "rides" ? "count" : kind]}
          />
        )
      )}
      <details class="disclosure">
        <summary>{w.narrow}</summary>
        <div class="stack">
          <Toggles
            label={w.vehicles}
            options={Object.entries(t.travel.vehicles) as [Vehicle, string][]}
            chosen={vehicles}
            onChange={setVehicles}
          />
          <input type="hidden" name="vehicles" value={vehicles.join()} />
          <Field name="lines" label={w.lines} hint={w.linesHint} defaultValue={initial?.lines.join(", ")} />
        </div>
      </details>
    </>
  );
}

interface AgenciesProps {
  catalogue: Catalogue;
  chosen: string[];
  onChange(chosen: string[]): void;
}

export function Agencies({ catalogue, ...toggles }: AgenciesProps) {
  const names = [...new Set([...catalogue.agencies, ...toggles.chosen])];
  if (names.length === 0) return null;
  return (
    <Toggles
      label={w.agencies}
      hint={w.agenciesHint}
      options={names.map((name) => [name, name])}
      {...toggles}
    />
  );
}
