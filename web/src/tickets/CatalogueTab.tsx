import { Pencil, Plus, Store, Trash2 } from "lucide-preact";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { t } from "../i18n";
import { formatMoney } from "../i18n/format";
import { overview } from "../live/me";
import { Button } from "../ui/Button";
import { Field, Form, type FormValues, MAX_LABEL_CHARS, VERBATIM } from "../ui/Form";
import { Select } from "../ui/Inputs";
import { facts } from "../ui/List";
import { OutsideLink } from "../ui/OutsideLink";
import { Section } from "../ui/Page";
import { ConfirmSheet, Sheet } from "../ui/Sheet";
import { Empty } from "../ui/States";
import {
  type Catalogue,
  type Operator,
  removeOperator,
  removeTicketType,
  saveOperator,
  saveTicketType,
  type TicketType,
} from "./api";
import { Buying } from "./Buying";
import { Agencies, describeTerms, type TabProps, TermsFields, termsFrom } from "./terms";
import { w } from "./words";

export function CatalogueTab({ catalogue, onChange }: TabProps) {
  const isManager = overview.value?.account.roles.includes("manager");
  const [sheet, setSheet] = useState<VNode | null>(null);

  function onClose() {
    setSheet(null);
    onChange();
  }

  function onRemove(name: string, text: string, remove: () => Promise<unknown>) {
    const question = { title: w.catalogue.removeTitle(name), text, confirm: w.catalogue.remove };
    setSheet(<ConfirmSheet question={question} onConfirm={remove} onClose={onClose} />);
  }

  const shared = { catalogue, onRemove, onClose };
  const editOperator = (operator?: Operator) => setSheet(<OperatorSheet operator={operator} {...shared} />);
  const editType = ({ id }: Operator, type?: TicketType) =>
    setSheet(<TypeSheet operatorId={id} type={type} {...shared} />);

  return (
    <>
      {catalogue.operators.length === 0 && (
        <Empty icon={Store} title={w.catalogue.none} text={w.catalogue.noneText} />
      )}
      {catalogue.operators.map((operator) => {
        const types = catalogue.ticket_types
          .filter(({ operator_id }) => operator_id === operator.id)
          .sort((a, b) => a.price.amount - b.price.amount);
        const tools = isManager && (
          <div class="inline">
            <Button
              icon={Pencil}
              tone="quiet"
              label={w.catalogue.edit(operator.name)}
              onClick={() => editOperator(operator)}
            />
            <Button small icon={Plus} onClick={() => editType(operator)}>
              {w.catalogue.addType}
            </Button>
          </div>
        );
        return (
          <Section key={operator.id} title={operator.name} action={tools}>
            {types.length > 0 ? (
              <ul class="list">
                {types.map((type) => (
                  <li key={type.id} class="row on-sale">
                    <span class="row-text">
                      <strong>{facts(type.name, formatMoney(type.price))}</strong>
                      <span class="hint">{describeTerms(type)}</span>
                    </span>
                    <Buying
                      ticketTypeId={type.id}
                      checkout={type.checkout_url ?? operator.checkout_url ?? null}
                      onBought={onChange}
                    />
                    {isManager && (
                      <Button
                        icon={Pencil}
                        tone="quiet"
                        label={w.catalogue.edit(type.name)}
                        onClick={() => editType(operator, type)}
                      />
                    )}
                  </li>
                ))}
              </ul>
            ) : (
              <div class="card inline">
                <span class="row-text muted">
                  {operator.kind ? w.catalogue.kinds[operator.kind] : w.catalogue.noTypes}
                </span>
                <OutsideLink href={operator.checkout_url ?? null}>{w.buy}</OutsideLink>
              </div>
            )}
          </Section>
        );
      })}
      {isManager && (
        <Button icon={Plus} tone="primary" onClick={() => editOperator()}>
          {w.catalogue.addOperator}
        </Button>
      )}
      <p class="hint">{w.noCards}</p>
      {sheet}
    </>
  );
}

interface EditProps {
  catalogue: Catalogue;
  onRemove(name: string, text: string, remove: () => Promise<unknown>): void;
  onClose(): void;
}

function CheckoutField({ initial, hint }: { initial: string | null | undefined; hint?: string }) {
  return (
    <Field
      {...VERBATIM}
      type="url"
      name="checkout_url"
      label={w.catalogue.checkout}
      hint={hint}
      defaultValue={initial ?? ""}
    />
  );
}

function OperatorSheet({ operator, catalogue, onRemove, onClose }: EditProps & { operator?: Operator }) {
  const [agencies, setAgencies] = useState(operator?.agencies ?? []);
  function save(value: FormValues) {
    const kind = (value("kind") || null) as Operator["kind"];
    return saveOperator(
      { name: value("name"), agencies, kind, checkout_url: value("checkout_url") || null },
      operator?.id,
    ).then(onClose);
  }
  return (
    <Sheet title={operator?.name ?? w.catalogue.addOperator} onClose={onClose}>
      <Form submit={t.common.save} onSubmit={save}>
        <Field
          required
          name="name"
          label={t.common.name}
          maxLength={MAX_LABEL_CHARS}
          defaultValue={operator?.name}
        />
        <Agencies catalogue={catalogue} chosen={agencies} onChange={setAgencies} />
        <Select
          name="kind"
          label={w.catalogue.kind}
          options={{ "": w.catalogue.noKind, ...w.catalogue.kinds }}
          initial={operator?.kind ?? ""}
        />
        <CheckoutField initial={operator?.checkout_url} />
        {operator && (
          <Button
            icon={Trash2}
            onClick={() =>
              onRemove(operator.name, w.catalogue.removeOperatorText, () => removeOperator(operator.id))
            }
          >
            {w.catalogue.remove}
          </Button>
        )}
      </Form>
    </Sheet>
  );
}

function TypeSheet({
  operatorId,
  type,
  catalogue,
  onRemove,
  onClose,
}: EditProps & { operatorId: string; type?: TicketType }) {
  const save = (value: FormValues) =>
    saveTicketType(
      { ...termsFrom(value), operator_id: operatorId, checkout_url: value("checkout_url") || null },
      type?.id,
    ).then(onClose);
  return (
    <Sheet title={type?.name ?? w.catalogue.addType} onClose={onClose}>
      <Form submit={t.common.save} onSubmit={save}>
        <TermsFields initial={type} catalogue={catalogue} />
        <CheckoutField initial={type?.checkout_url} hint={w.catalogue.checkoutHint} />
        {type && (
          <Button
            icon={Trash2}
            onClick={() => onRemove(type.name, w.catalogue.removeTypeText, () => removeTicketType(type.id))}
          >
            {w.catalogue.remove}
          </Button>
        )}
      </Form>
    </Sheet>
  );
}
