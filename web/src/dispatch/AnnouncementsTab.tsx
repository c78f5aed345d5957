import { useState } from "preact/hooks";
import { Problem } from "../api/problem";
import { loadStopBuses } from "../bus/api";
import { formatSpan, hoursFromNow, useSpanFields } from "../bus/period";
import type { Announcement } from "../bus/types";
import { type Closable, FormSheet, useSheet } from "../bus/use-sheet";
import { StopPicker, type Target } from "../concerns/TargetPickers";
import { t } from "../i18n";
import { now } from "../time/clock";
import { Segmented } from "../ui/Choice";
import { Field, type FormValues, MAX_LABEL_CHARS } from "../ui/Form";
import { TextArea } from "../ui/Inputs";
import { facts, Row } from "../ui/List";
import { Section } from "../ui/Page";
import { Badge } from "../ui/States";
import { useLoaded } from "../ui/use-loaded";
import { WhenLoaded } from "../ui/WhenLoaded";
import { saveAnnouncement, withdrawAnnouncement } from "./api";
import { AddButton, RemoveButton, RouteSelect, Rows, routeNameIn, useLines } from "./parts";
import { useDepot } from "./use-depot";

const MAX_CHARS = 2_000;
const words = t.dispatch.announcements;

export function AnnouncementsTab() {
  const depot = useDepot();
  const lines = useLines().data;
  const { sheet, open, close, confirm } = useSheet(depot.refresh);
  const stopIds = [...new Set(depot.data?.announcements.flatMap(({ stop_id }) => stop_id ?? []))];
  const stops = useLoaded("stops", () => Promise.all(stopIds.map(stopTarget)), stopIds.join()).data;

  function row(announcement: Announcement) {
    const { id, title, route_id, stop_id, start } = announcement;
    const stop = stop_id
      ? (stops?.find((it) => it.id === stop_id) ?? { id: stop_id, name: stop_id })
      : undefined;
    const audience = route_id ? routeNameIn(lines, route_id) : (stop?.name ?? words.audiences.all);
    const showing = Date.parse(start) <= now.value;
    return (
      <Row
        key={id}
        title={title}
        detail={facts(audience, formatSpan(announcement))}
        badge={<Badge tone={showing ? "good" : undefined}>{showing ? words.showing : words.scheduled}</Badge>}
        onClick={() => open(<AnnouncementSheet saved={announcement} stop={stop} onClose={close} />)}
        action={
          <RemoveButton
            name={title}
            onClick={() => confirm(words.withdraw, () => withdrawAnnouncement(id))}
          />
        }
      />
    );
  }

  const add = <AddButton onClick={() => open(<AnnouncementSheet onClose={close} />)}>{words.add}</AddButton>;
  return (
    <div class="desk-narrow">
      <Section title={t.dispatch.tabs.announcements} action={add}>
        <WhenLoaded loaded={depot}>
          {(data) => <Rows none={words.none}>{data.announcements.map(row)}</Rows>}
        </WhenLoaded>
      </Section>
      {sheet}
    </div>
  );
}

/** A stop that has left the timetable goes by its id. */
function stopTarget(id: string): Promise<Target> {
  return loadStopBuses(id).then(
    ({ stop }) => stop,
    () => ({ id, name: id }),
  );
}

function AnnouncementSheet({ saved, stop, onClose }: { saved?: Announcement; stop?: Target } & Closable) {
  const [audience, setAudience] = useState<keyof typeof words.audiences>(
    saved?.route_id ? "route" : stop ? "stop" : "all",
  );
  const [stops, setStops] = useState(stop ? [stop] : []);
  const span = useSpanFields(saved ?? hoursFromNow(0, 4));

  function save(value: FormValues) {
    const stop_id = audience === "stop" ? stops[0]?.id : null;
    if (stop_id === undefined) throw new Problem(words.needsStop);
    const content = { title: value("title"), text: value("text") || null };
    return saveAnnouncement(
      { ...content, ...span.read(), route_id: value("route_id") || null, stop_id },
      saved?.id,
    );
  }

  return (
    <FormSheet
      title={saved ? words.edit : words.add}
      submit={saved ? t.common.save : words.publish}
      onSubmit={save}
      onClose={onClose}
    >
      <Field
        required
        label={words.headline}
        name="title"
        maxLength={MAX_LABEL_CHARS}
        defaultValue={saved?.title}
      />
      <TextArea label={words.text} name="text" rows={3} maxChars={MAX_CHARS} initial={saved?.text} />
      <Segmented label={words.audience} options={words.audiences} value={audience} onChange={setAudience} />
      {audience === "route" && <RouteSelect initial={saved?.route_id} />}
      {audience === "stop" && <StopPicker chosen={stops} onChange={(chosen) => setStops(chosen.slice(-1))} />}
      {span.fields}
    </FormSheet>
  );
}
