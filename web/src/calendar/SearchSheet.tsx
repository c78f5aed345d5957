import { SearchX, Trash2 } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { Button } from "../ui/Button";
import { Field } from "../ui/Form";
import { facts } from "../ui/List";
import { ConfirmSheet, Sheet } from "../ui/Sheet";
import { Empty } from "../ui/States";
import { useLoaded } from "../ui/use-loaded";
import { WhenLoaded } from "../ui/WhenLoaded";
import { deleteAppointments, searchAppointments } from "./api";
import type { Day } from "./day";
import type { Open } from "./OpenedSheet";
import { outdate, revision } from "./offline/agenda";
import { changing } from "./offline/edit";
import { enqueue, entries, isOffline } from "./offline/outbox";
import type { Entry } from "./types";
import { offerUndo } from "./UndoBar";
import { describeRule, when } from "./wording";
import { w } from "./words";

const TYPING_PAUSE_MS = 250;

function onePerSeries(all: Entry[]): Entry[] {
  const seen = new Set<string>();
  return all.filter(({ appointment_id }) => !seen.has(appointment_id) && seen.add(appointment_id));
}

function searchHere(text: string): Entry[] {
  const words = text.toLowerCase().split(/\s+/);
  return entries.peek().filter(({ title, location, notes, tag }) => {
    const all = facts(title, location?.name, notes, tag).toLowerCase();
    return words.every((word) => all.includes(word));
  });
}

async function deleteAll(chosen: Entry[]): Promise<void> {
  if (isOffline.peek() || chosen.some(({ pending }) => pending)) {
    for (const entry of chosen) enqueue(changing(entry, null, "series"));
    return;
  }
  await deleteAppointments(chosen).finally(outdate);
  if (chosen[0]) offerUndo(w.history.deleted, chosen[0].appointment_id);
}

/** Until something is typed, it lists the days on screen, so that several of those can be deleted too. */
export function SearchSheet({ days, open }: { days: Day[]; open: Open }) {
  const [typed, setTyped] = useState("");
  const [text, setText] = useState("");
  const [ticked, setTicked] = useState<string[]>([]);
  const [confirming, setConfirming] = useState<Entry[] | null>(null);

  useEffect(() => {
    const timer = setTimeout(setText, TYPING_PAUSE_MS, typed.trim());
    return () => clearTimeout(timer);
  }, [typed]);

  async function search(): Promise<Entry[]> {
    if (!text) return days.flatMap((day) => day.entries);
    return isOffline.peek() ? searchHere(text) : searchAppointments(text);
  }

  const found = useLoaded(text, () => search().then(onePerSeries), revision.value);
  const own = found.data?.filter(({ invitation }) => !invitation) ?? [];
  const chosen = own.filter(({ id }) => ticked.includes(id));
  const toggle = (id: string) =>
    setTicked(ticked.includes(id) ? ticked.filter((other) => other !== id) : [...ticked, id]);

  return (
    <>
      <Sheet title={w.search.title} onClose={() => open(null)}>
        <Field
          autofocus
          type="search"
          name="q"
          label={w.search.label}
          hint={isOffline.value ? w.search.offline : text ? undefined : w.search.shown}
          value={typed}
          onInput={(event) => setTyped(event.currentTarget.value)}
        />
        <WhenLoaded loaded={found}>
          {(results) =>
            results.length === 0 ? (
              <Empty icon={SearchX} title={text ? w.search.nothing : w.nothingPlanned} />
            ) : (
              <ul class="list search-results">
                {results.map((entry) => (
                  <li key={entry.id} class="row">
                    <input
                      type="checkbox"
                      aria-label={w.search.select(entry.title)}
                      disabled={entry.invitation !== null}
                      checked={ticked.includes(entry.id)}
                      onChange={() => toggle(entry.id)}
                    />
                    <button type="button" class="row-main" onClick={() => open({ sheet: "entry", entry })}>
                      <span class="row-text">
                        <strong>{entry.title}</strong>
                        <span class="hint">
                          {facts(when(entry), entry.location?.name, entry.rule && describeRule(entry))}
                        </span>
                      </span>
                    </button>
                  </li>
                ))}
              </ul>
            )
          }
        </WhenLoaded>
        {chosen.length > 0 && (
          <div class="form-end button-row">
            <Button onClick={() => setTicked(own.map(({ id }) => id))}>{w.search.selectAll}</Button>
            <Button icon={Trash2} tone="danger" onClick={() => setConfirming(chosen)}>
              {w.search.delete(chosen.length)}
            </Button>
          </div>
        )}
      </Sheet>
      {confirming && (
        <ConfirmSheet
          question={{
            title: w.search.delete(confirming.length),
            text: w.search.deleteText,
            confirm: w.delete,
          }}
          onConfirm={() => deleteAll(confirming).then(() => open(null))}
          onClose={() => setConfirming(null)}
        />
      )}
    </>
  );
}
