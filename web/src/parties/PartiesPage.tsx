import "./parties.css";
import { Check, KeyRound, Plus, Users, X } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import type { PartySummary } from "../api/types";
import { AwaitingServer } from "../app/AwaitingServer";
import { t } from "../i18n";
import { formatMoment } from "../i18n/format";
import { overview, timeZone } from "../live/me";
import { now } from "../time/clock";
import { Button } from "../ui/Button";
import { Field, Form } from "../ui/Form";
import { facts, List, Row } from "../ui/List";
import { Page, Section } from "../ui/Page";
import { Sheet } from "../ui/Sheet";
import { Empty } from "../ui/States";
import { createParty, joinParty } from "./api";
import { PartyCard } from "./PartyCard";
import { PlanSheet } from "./PlanSheet";

export function PartiesPage() {
  return (
    <Page title={t.parties.title}>
      <PartyButtons />
      {overview.value ? <Parties parties={overview.value.parties} /> : <AwaitingServer />}
    </Page>
  );
}

/** For the home screen. */
export function NextParties() {
  const active = inTimeOrder(overview.value?.parties ?? []).filter(({ status }) => status === "active");
  return (
    <Section title={t.parties.title}>
      {active.map((party) => (
        <PartyCard key={party.id} party={party} />
      ))}
      {active.length === 0 && <p class="hint">{t.parties.emptyText}</p>}
      <PartyButtons />
    </Section>
  );
}

function inTimeOrder(parties: PartySummary[]): PartySummary[] {
  return parties.toSorted((a, b) => Date.parse(a.arrive_by) - Date.parse(b.arrive_by));
}

function PartyButtons() {
  const { route } = useLocation();
  const [sheet, setSheet] = useState<"create" | "join" | null>(null);
  const close = () => setSheet(null);
  const open = ({ id }: { id: string }) => route(`/parties/${id}`);

  return (
    <>
      <div class="button-row">
        <Button icon={Plus} tone="primary" onClick={() => setSheet("create")}>
          {t.parties.new}
        </Button>
        <Button icon={KeyRound} onClick={() => setSheet("join")}>
          {t.parties.joinByPin}
        </Button>
      </div>
      {sheet === "create" && <PlanSheet onSave={(plan) => createParty(plan).then(open)} onClose={close} />}
      {sheet === "join" && (
        <Sheet title={t.parties.joinByPin} onClose={close}>
          <Form submit={t.join.confirm} onSubmit={(value) => joinParty(value("pin")).then(open)}>
            <Field
              label={t.join.pin}
              hint={t.join.consequence}
              name="pin"
              class="pin-input"
              inputMode="numeric"
              autocomplete="off"
              autofocus
              required
            />
          </Form>
        </Sheet>
      )}
    </>
  );
}

function Parties({ parties }: { parties: PartySummary[] }) {
  const byTime = inTimeOrder(parties);
  const active = byTime.filter((party) => party.status === "active");
  const past = byTime.filter((party) => party.status !== "active").reverse();
  return (
    <>
      {active.length === 0 ? (
        <Empty icon={Users} title={t.parties.emptyTitle} text={t.parties.emptyText} />
      ) : (
        <Section title={t.parties.status.active}>
          {active.map((party) => (
            <PartyCard key={party.id} party={party} />
          ))}
        </Section>
      )}
      {past.length > 0 && (
        <Section title={t.parties.past}>
          <List>
            {past.map((party) => (
              <Row
                key={party.id}
                href={`/parties/${party.id}`}
                icon={party.status === "completed" ? Check : X}
                title={party.name}
                detail={facts(
                  t.parties.status[party.status],
                  formatMoment(party.arrive_by, timeZone.value, now.value),
                )}
              />
            ))}
          </List>
        </Section>
      )}
    </>
  );
}
