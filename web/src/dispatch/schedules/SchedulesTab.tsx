import { CalendarRange, Download, PartyPopper, TreePalm } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { type Closable, FormSheet, useSheet } from "../../bus/use-sheet";
import { t } from "../../i18n";
import { formatDate } from "../../i18n/format";
import { Button } from "../../ui/Button";
import { Segmented } from "../../ui/Choice";
import { saveFile } from "../../ui/download";
import { Field, type FormValues, MAX_LABEL_CHARS } from "../../ui/Form";
import { facts, Row } from "../../ui/List";
import { Section } from "../../ui/Page";
import { useRefreshed } from "../../ui/use-refreshed";
import { WhenLoaded } from "../../ui/WhenLoaded";
import { AddButton, operatorToday, RemoveButton, Rows } from "../parts";
import { clearDay, exportGtfs, loadPlans, markDay } from "./api";
import { DraftSheet } from "./DraftSheet";
import { PlanBadge, PlanReview, planFacts, planLink, REFRESH_MS } from "./PlanReview";

const words = t.dispatch.schedules;

export function SchedulesTab() {
  const { plan } = useLocation().query;
  return plan ? <PlanReview key={plan} id={plan} /> : <Plans />;
}

function Plans() {
  const { route } = useLocation();
  const loaded = useRefreshed("plans", loadPlans, REFRESH_MS);
  const { sheet, open, close } = useSheet(loaded.refresh);
  const draft = () => open(<DraftSheet onDrafted={(id) => route(planLink(id))} onClose={close} />);
  const mark = () => open(<DaySheet onClose={close} />);
  return (
    <WhenLoaded loaded={loaded}>
      {({ plans, special_days }) => (
        <div class="desk-columns">
          <Section title={words.plans} action={<AddButton onClick={draft}>{words.draft}</AddButton>}>
            <Rows none={words.none}>
              {plans.map((plan) => (
                <Row
                  key={plan.id}
                  icon={CalendarRange}
                  title={words.kinds[plan.kind]}
                  detail={planFacts(plan)}
                  badge={<PlanBadge plan={plan} />}
                  href={planLink(plan.id)}
                />
              ))}
            </Rows>
            {plans.some(({ first_day }) => first_day) && (
              <Button icon={Download} onClick={async () => saveFile("waymeet-gtfs.zip", await exportGtfs())}>
                {words.exportGtfs}
              </Button>
            )}
          </Section>
          <Section title={words.specialDays} action={<AddButton onClick={mark}>{words.markDay}</AddButton>}>
            <Rows none={words.noSpecialDays}>
              {special_days.map(({ date, kind, name }) => (
                <Row
                  key={date}
                  icon={kind === "holiday" ? TreePalm : PartyPopper}
                  title={name}
                  detail={facts(formatDate(date, { weekday: "short", year: "numeric" }), words.kinds[kind])}
                  action={<RemoveButton name={name} onClick={() => clearDay(date).then(loaded.refresh)} />}
                />
              ))}
            </Rows>
          </Section>
          {sheet}
        </div>
      )}
    </WhenLoaded>
  );
}

function DaySheet({ onClose }: Closable) {
  const { holiday, event } = words.kinds;
  const [kind, setKind] = useState<"holiday" | "event">("holiday");
  const save = (value: FormValues) => markDay(value("date"), { kind, name: value("name") });
  return (
    <FormSheet title={words.markDay} submit={t.common.save} onSubmit={save} onClose={onClose}>
      <Field required label={t.common.name} name="name" maxLength={MAX_LABEL_CHARS} />
      <Field required type="date" label={t.time.date} name="date" defaultValue={operatorToday()} />
      <Segmented label={words.kind} options={{ holiday, event }} value={kind} onChange={setKind} />
    </FormSheet>
  );
}
