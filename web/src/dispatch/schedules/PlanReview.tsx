import { ArrowLeft, Copy, Pencil, Table2, Trash2, Upload } from "lucide-preact";
import { useLocation } from "preact-iso";
import { moment } from "../../bus/period";
import type { Schemas, ServicePlan } from "../../bus/types";
import { FormSheet, useSheet } from "../../bus/use-sheet";
import { t } from "../../i18n";
import { formatDate, formatDuration, formatNumber } from "../../i18n/format";
import { addDays } from "../../time/zoned";
import { Button, LinkButton } from "../../ui/Button";
import { Field, type FormValues } from "../../ui/Form";
import { facts } from "../../ui/List";
import { Section } from "../../ui/Page";
import { Badge } from "../../ui/States";
import { useRefreshed } from "../../ui/use-refreshed";
import { WhenLoaded } from "../../ui/WhenLoaded";
import { operatorToday, Table } from "../parts";
import { copyPlan, discardPlan, loadPlan, publishPlan } from "./api";
import { formatHeadway, PeriodSheet, periodName } from "./PeriodSheet";

export const REFRESH_MS = 60_000;
const USUAL_TERM_DAYS = 90;
const ALL_PLANS = "/dispatch/schedules";
const words = t.dispatch.schedules;

type Summary = Schemas["ServicePlanSummary"];

export const planLink = (id: string) => `${ALL_PLANS}?plan=${id}`;

export function planFacts({ first_day, last_day, made_at, fleet }: Summary): string {
  const days =
    first_day && last_day && t.time.span(formatDate(first_day), formatDate(last_day, { year: "numeric" }));
  return facts(days || moment(made_at), words.busCount(fleet));
}

export function PlanBadge({ plan }: { plan: Summary }) {
  return plan.first_day ? <Badge tone="good">{words.published}</Badge> : <Badge>{words.unpublished}</Badge>;
}

export function PlanReview({ id }: { id: string }) {
  const { route } = useLocation();
  const loaded = useRefreshed(id, () => loadPlan(id), REFRESH_MS);
  const { sheet, open, close, confirm } = useSheet(loaded.refresh);

  function askForDays() {
    const publish = (value: FormValues) =>
      publishPlan(id, { first_day: value("first_day"), last_day: value("last_day") });
    open(
      <FormSheet title={words.publish} submit={words.publish} onSubmit={publish} onClose={close}>
        <p class="muted">{words.publishText}</p>
        <div class="pair">
          <Field
            required
            type="date"
            label={words.firstDay}
            name="first_day"
            defaultValue={operatorToday()}
          />
          <Field
            required
            type="date"
            label={words.lastDay}
            name="last_day"
            defaultValue={addDays(operatorToday(), USUAL_TERM_DAYS)}
          />
        </div>
      </FormSheet>,
    );
  }

  function periodRow(plan: ServicePlan, routeId: string, period: Schemas["ServicePeriod"]) {
    const { riders_per_hour, buses_wanted, proposed, service } = period;
    const name = periodName(period);
    const editable = !plan.first_day;
    return [
      <Button
        key="open"
        small
        icon={editable ? Pencil : Table2}
        label={editable ? t.dispatch.edit(name) : words.figuresFor(name)}
        onClick={() =>
          open(
            <PeriodSheet planId={editable ? id : null} routeId={routeId} period={period} onClose={close} />,
          )
        }
      >
        {name}
      </Button>,
      formatNumber(riders_per_hour),
      formatNumber(buses_wanted),
      <strong key="buses">
        {facts(
          formatNumber(service.buses),
          service.buses !== proposed.buses && words.proposed(proposed.buses),
        )}
      </strong>,
      <strong key="headway">{formatHeadway(service)}</strong>,
      service.unmet_per_hour >= 0.5 ? (
        <Badge tone="warning">{formatNumber(service.unmet_per_hour)}</Badge>
      ) : (
        "0"
      ),
    ];
  }

  return (
    <WhenLoaded loaded={loaded}>
      {(plan) => {
        const question = plan.first_day ? words.withdraw : words.discard;
        return (
          <>
            <div class="desk-controls">
              <LinkButton icon={ArrowLeft} href={ALL_PLANS} label={t.common.back} />
              <div class="row-text desk-heading">
                <h2>
                  {words.kinds[plan.kind]} <PlanBadge plan={plan} />
                </h2>
                <span class="hint">{planFacts(plan)}</span>
              </div>
              <Button icon={Copy} onClick={async () => route(planLink((await copyPlan(id)).id))}>
                {words.copy}
              </Button>
              <Button
                icon={Trash2}
                onClick={() => confirm(question, () => discardPlan(id).then(() => route(ALL_PLANS)))}
              >
                {question.confirm}
              </Button>
              {!plan.first_day && (
                <Button icon={Upload} tone="primary" onClick={askForDays}>
                  {words.publish}
                </Button>
              )}
            </div>
            {plan.routes.map(({ route_id, line, capacity, round_trip_s, periods }) => (
              <Section
                key={route_id}
                title={facts(t.drive.route(line), words.routeFacts(capacity, formatDuration(round_trip_s)))}
              >
                <Table
                  label={t.drive.route(line)}
                  headings={Object.values(words.columns)}
                  rows={periods.map((period) => periodRow(plan, route_id, period))}
                />
              </Section>
            ))}
            <p class="hint desk-narrow">{words.explained}</p>
            {sheet}
          </>
        );
      }}
    </WhenLoaded>
  );
}
