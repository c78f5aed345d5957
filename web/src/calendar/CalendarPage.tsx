import "./calendar.css";
import { ChevronLeft, ChevronRight, EllipsisVertical, Plus, Search } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { Problem } from "../api/problem";
import { t } from "../i18n";
import { formatDate } from "../i18n/format";
import { timeZone } from "../live/me";
import { now } from "../time/clock";
import { addDays, type LocalDate, toLocal } from "../time/zoned";
import { Button } from "../ui/Button";
import { Segmented } from "../ui/Choice";
import { Section, useTitle } from "../ui/Page";
import { Failure } from "../ui/States";
import { showToast } from "../ui/Toast";
import { useLoaded } from "../ui/use-loaded";
import { Attention } from "./Attention";
import { loadCalendar } from "./api";
import { DayList } from "./DayList";
import { atMinute, dateOf, datesFrom, isDate, mondayOf } from "./dates";
import { dayOn, type Opening } from "./day";
import { blankDraft, draftOf, repeats } from "./draft";
import { DateButton, TimeGrid } from "./grid/TimeGrid";
import { type Opened, OpenedSheet } from "./OpenedSheet";
import { loadDays, revision, today } from "./offline/agenda";
import { changing } from "./offline/edit";
import { isOffline } from "./offline/outbox";
import type { Entry } from "./types";
import { UndoBar } from "./UndoBar";
import { useSaving } from "./use-saving";
import { dayName } from "./wording";
import { w } from "./words";

type View = keyof typeof w.views;

const USUAL_LENGTH_MIN = 60;
const USUAL_HOUR = 9;

function viewOf(named: string | undefined): View {
  if (named && Object.hasOwn(w.views, named)) return named as View;
  return matchMedia("(width >= 900px)").matches ? "week" : "day";
}

export function CalendarPage() {
  useTitle(w.title);
  const { query, route } = useLocation();
  const date = isDate(query.date) ? query.date : today.value;
  const view = viewOf(query.view);
  const [opened, open] = useState<Opened | null>(query.trip ? { sheet: "trip", date, id: query.trip } : null);
  const saving = useSaving();

  const first = view === "list" ? date : mondayOf(date);
  const last = addDays(first, 6);
  const loaded = useLoaded(first, () => loadDays(first, last), revision.value);
  const calendar = useLoaded("calendar", loadCalendar, revision.value).data;
  const week = datesFrom(first, last).map(dayOn);
  const days = view === "day" ? week.filter((day) => day.date === date) : week;

  const show = (date: LocalDate, shown = view) => route(`/calendar?date=${date}&view=${shown}`, true);
  const step = view === "day" ? 1 : 7;
  const opening: Opening = {
    onEntry: (entry) => open({ sheet: "entry", entry }),
    onTrip: ({ date, id }) => open({ sheet: "trip", date, id }),
  };

  function create(on: LocalDate, minute: number) {
    const at = (minutes: number) => atMinute(on, minutes, timeZone.value);
    open({ sheet: "editor", draft: blankDraft(at(minute), at(minute + USUAL_LENGTH_MIN)) });
  }

  function createNext() {
    const hour = date === today.value ? toLocal(now.value, timeZone.value).hour + 1 : USUAL_HOUR;
    create(date, hour * 60);
  }

  async function move(was: Entry, moved: Entry) {
    const edit = changing(was, draftOf(moved), repeats(was) ? "one" : "series");
    const sameDay = dateOf(was.start, timeZone.value) === dateOf(moved.start, timeZone.value);
    if (repeats(was) && sameDay) open({ sheet: "scope", edit });
    else await saving.save(edit).catch((error) => showToast(Problem.from(error).message));
  }

  return (
    <div class={`calendar ${view}-view`}>
      <header class="calendar-bar">
        <div class="calendar-month">
          <h1>{formatDate(date, { day: undefined, month: "long", year: "numeric" })}</h1>
          <input
            type="date"
            aria-label={w.goToDate}
            value={date}
            onClick={({ currentTarget }) => currentTarget.showPicker?.()}
            onChange={({ currentTarget: { value } }) => isDate(value) && show(value)}
          />
        </div>
        <div class="calendar-steps">
          <Button small onClick={() => show(today.value)}>
            {t.time.today}
          </Button>
          <Button
            icon={ChevronLeft}
            tone="quiet"
            label={w.earlier}
            onClick={() => show(addDays(date, -step))}
          />
          <Button
            icon={ChevronRight}
            tone="quiet"
            label={w.later}
            onClick={() => show(addDays(date, step))}
          />
        </div>
        <Segmented label={w.view} options={w.views} value={view} onChange={(chosen) => show(date, chosen)} />
        <div class="calendar-tools">
          <Button
            icon={Search}
            tone="quiet"
            label={w.search.title}
            onClick={() => open({ sheet: "search" })}
          />
          <Button
            icon={EllipsisVertical}
            tone="quiet"
            label={w.menu.title}
            onClick={() => open({ sheet: "menu" })}
          />
          <Button icon={Plus} tone="primary" label={w.editor.create} onClick={createNext} />
        </div>
      </header>
      {view === "day" && (
        <div class="week-strip">
          {week.map((day) => (
            <DateButton
              key={day.date}
              date={day.date}
              chosen={day.date === date}
              busy={day.entries.length > 0}
              onClick={show}
            />
          ))}
        </div>
      )}
      <Attention days={days} calendar={calendar} problem={loaded.problem} open={open} />
      {loaded.problem && !isOffline.value && !days.some(({ isKnown }) => isKnown) ? (
        <Failure message={loaded.problem.message} onRetry={loaded.retry} />
      ) : (
        <div class="calendar-body" aria-busy={!loaded.problem && days.some(({ isKnown }) => !isKnown)}>
          {view !== "list" && (
            <TimeGrid
              days={days}
              onDay={(day) => show(day, "day")}
              onFree={create}
              onMove={move}
              {...opening}
            />
          )}
          {view !== "week" && (
            <div class="calendar-list">
              {days.map((day) => (
                <Section key={day.date} title={w.planFor(dayName(day.date))}>
                  {(day.isKnown || loaded.problem) && <DayList day={day} {...opening} />}
                </Section>
              ))}
            </div>
          )}
        </div>
      )}
      <UndoBar />
      {opened && <OpenedSheet opened={opened} days={days} calendar={calendar} open={open} />}
      {saving.sheet}
    </div>
  );
}
