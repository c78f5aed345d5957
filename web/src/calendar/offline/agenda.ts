import { computed, effect, signal } from "@preact/signals";
import { keptTimeZone, meSnapshots, onMeUpdate, timeZone } from "../../live/me";
import { session } from "../../session/session";
import { now } from "../../time/clock";
import { type LocalDate, toLocal } from "../../time/zoned";
import { loadAgenda } from "../api";
import { datesFrom, fallsOn } from "../dates";
import type { DayPlan, Occurrence, Trip } from "../types";
import { applied, type Edit } from "./edit";
import { kept } from "./kept";

const MAX_DAYS = 70;

interface KnownAgenda {
  zone: string | null;
  appointments: Occurrence[];
  /** The days that were loaded, the latest last. */
  plans: Record<LocalDate, DayPlan>;
}

/** Alternatives and shapes are most of a plan's size, and of no use without a connection. */
function slim({ chosen, ...trip }: Trip): Trip {
  const legs = chosen?.itinerary.legs.map((leg) => ({ ...leg, geometry: [] })) ?? [];
  return {
    ...trip,
    alternatives: [],
    chosen: chosen && { ...chosen, itinerary: { ...chosen.itinerary, legs } },
  };
}

const store = kept<KnownAgenda>("agenda", { zone: null, appointments: [], plans: {} }, (agenda) => ({
  ...agenda,
  plans: Object.fromEntries(
    Object.entries(agenda.plans).map(([date, plan]) => [date, { ...plan, trips: plan.trips.map(slim) }]),
  ),
}));

export const known = store.state;
export const today = computed(() => toLocal(now.value, timeZone.value).date);

const changes = signal(0);
/** Changes whenever what was fetched about the calendar may be out of date. */
export const revision = computed(() => `${changes.value} ${meSnapshots.value} ${timeZone.value}`);

export function outdate(): void {
  changes.value++;
}

let requests = 0;
/** So that a slow answer does not replace a newer one. */
const answeredBy = new WeakMap<DayPlan, number>();

export async function loadDays(from: LocalDate, to: LocalDate): Promise<void> {
  const [request, owner] = [++requests, session.peek()];
  const agenda = await loadAgenda(from, to);
  if (owner !== session.peek()) return;

  const [zone, old] = [timeZone.peek(), known.peek()];
  const plans = new Map(Object.entries(old.plans));
  const fresh = datesFrom(from, to).filter((date) => {
    const plan = plans.get(date);
    return !plan || (answeredBy.get(plan) ?? 0) < request;
  });
  for (const date of fresh) {
    const of = <Item extends { date: string }>(items: Item[]) => items.filter((item) => item.date === date);
    const plan = { trips: of(agenda.trips), breaks: of(agenda.breaks), warnings: of(agenda.warnings) };
    answeredBy.set(plan, request);
    plans.delete(date);
    plans.set(date, plan);
  }
  const latest = [...plans].slice(-MAX_DAYS);
  const within = (dates: LocalDate[]) => {
    const tests = dates.map((date) => fallsOn(date, zone));
    return (occurrence: Occurrence) => tests.some((test) => test(occurrence));
  };
  const [isFresh, isKept] = [within(fresh), within(latest.map(([date]) => date))];
  const all = [
    ...old.appointments.filter((it) => isKept(it) && !isFresh(it)),
    ...agenda.appointments.filter(isFresh),
  ];
  const appointments = [...new Map(all.map((it) => [it.id, it])).values()];
  store.set({ zone, appointments, plans: Object.fromEntries(latest) });
}

/** Shows a saved edit at once, until the days have been fetched again. */
export function keepSaved(edit: Edit, version: number): void {
  const agenda = known.peek();
  const isFetched = agenda.appointments.some(
    (it) => it.appointment_id === edit.was.appointment_id && it.version > edit.was.version,
  );
  if (!isFetched) store.set({ ...agenda, appointments: applied(agenda.appointments, edit, { version }) });
  outdate();
}

effect(() => {
  keptTimeZone.value = known.value.zone;
});
onMeUpdate("agenda", outdate);
onMeUpdate<{ date: LocalDate; plan: DayPlan }>("day_plan", ({ date, plan }) => {
  const agenda = known.peek();
  if (date in agenda.plans) store.set({ ...agenda, plans: { ...agenda.plans, [date]: plan } });
});
