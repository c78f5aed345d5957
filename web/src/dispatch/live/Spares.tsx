import { BusFront, Undo2 } from "lucide-preact";
import { useState } from "preact/hooks";
import { loadRoute } from "../../bus/api";
import type { Dashboard, Dispatch } from "../../bus/types";
import { type Closable, FormSheet, useSheet } from "../../bus/use-sheet";
import { t } from "../../i18n";
import { clock } from "../../itinerary/times";
import { Button } from "../../ui/Button";
import { Field, type FormValues } from "../../ui/Form";
import { Select } from "../../ui/Inputs";
import { facts, Row } from "../../ui/List";
import { Section } from "../../ui/Page";
import { useLoaded } from "../../ui/use-loaded";
import { WhenLoaded } from "../../ui/WhenLoaded";
import { callBack, loadDepot, sendSpare } from "../api";
import { AddButton, RouteSelect, Rows } from "../parts";

const words = t.dispatch.spares;

export function dispatchState({ tracked, arrives_at, until }: Dispatch): string {
  return tracked ? words.running(clock(until)) : words.onItsWay(clock(arrives_at));
}

export function CallBackButton({ dispatch }: { dispatch: Dispatch }) {
  return (
    <Button small icon={Undo2} onClick={() => callBack(dispatch.id)}>
      {words.callBack}
    </Button>
  );
}

export function Spares({ dashboard }: { dashboard: Dashboard }) {
  const { sheet, open, close } = useSheet();
  const send = dashboard.spares_free > 0 && (
    <AddButton onClick={() => open(<SpareSheet dashboard={dashboard} onClose={close} />)}>
      {words.send}
    </AddButton>
  );
  return (
    <Section title={words.title} action={send}>
      <Rows none={words.none}>
        {dashboard.dispatches.map((dispatch) => (
          <Row
            key={dispatch.id}
            icon={BusFront}
            title={dispatch.vehicle_name}
            detail={facts(t.bus.routeAt(dispatch.line, dispatch.stop_name), dispatchState(dispatch))}
            action={<CallBackButton dispatch={dispatch} />}
          />
        ))}
      </Rows>
      {sheet}
    </Section>
  );
}

/** For sending one before any alert, such as when a match is about to end. */
function SpareSheet({ dashboard: { routes, dispatches }, onClose }: { dashboard: Dashboard } & Closable) {
  const [routeId, setRouteId] = useState(routes[0]?.line.route_id ?? "");
  const stops = useLoaded(routeId, async () =>
    routeId ? (await loadRoute(routeId)).directions.flatMap((direction) => direction.stops) : [],
  );
  const free = (useLoaded("depot", loadDepot).data?.vehicles ?? []).filter(
    ({ id, spare, out_of_service }) =>
      spare && !out_of_service && dispatches.every((it) => it.vehicle_id !== id),
  );
  const named = (all: { id: string; name: string }[]) =>
    Object.fromEntries(all.map(({ id, name }) => [id, name]));
  const send = (value: FormValues) =>
    sendSpare({
      route_id: routeId,
      stop_id: value("stop_id"),
      vehicle_id: value("vehicle_id") || null,
      duration_min: Number(value("duration")),
    });
  return (
    <FormSheet title={words.send} submit={t.dispatch.surge.send} onSubmit={send} onClose={onClose}>
      <RouteSelect initial={routeId} none={routeId ? undefined : t.common.notSet} onChange={setRouteId} />
      <WhenLoaded loaded={stops}>
        {(all) => (
          <Select label={words.joinAt} name="stop_id" options={named(all)} initial={all[0]?.id ?? ""} />
        )}
      </WhenLoaded>
      <Select<string>
        label={t.dispatch.vehicle}
        name="vehicle_id"
        options={{ "": words.best, ...named(free) }}
        initial=""
      />
      <Field
        required
        type="number"
        label={words.minutes}
        name="duration"
        min={1}
        max={720}
        defaultValue="60"
      />
    </FormSheet>
  );
}
