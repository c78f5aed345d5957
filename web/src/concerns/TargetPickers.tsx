import "./concerns.css";
import { Plus, X } from "lucide-preact";
import { useId, useRef, useState } from "preact/hooks";
import type { Problem } from "../api/problem";
import type { Line } from "../api/types";
import { t } from "../i18n";
import { useSuggestions } from "../places/use-suggestions";
import { Button } from "../ui/Button";
import { VERBATIM } from "../ui/Form";
import { facts } from "../ui/List";
import { useLoaded } from "../ui/use-loaded";
import { loadLines } from "./api";

const MAX_OFFERED = 6;
const words = t.concerns.form;

/** A line or a stop that a concern is about. */
export interface Target {
  id: string;
  name: string;
}

interface Chosen {
  chosen: Target[];
  onChange(chosen: Target[]): void;
}

export function lineTarget({ route_id, short_name, long_name }: Line): Target {
  return { id: route_id, name: facts(short_name, long_name) };
}

export function LinePicker(props: Chosen) {
  const [text, setText] = useState("");
  const { data, problem } = useLoaded("lines", loadLines);
  const wanted = text.trim().toLowerCase();
  const position = ({ name }: Target) => name.toLowerCase().indexOf(wanted);
  const found = data
    ?.map(lineTarget)
    .filter((line) => position(line) >= 0)
    .sort((a, b) => position(a) - position(b) || a.name.localeCompare(b.name, t.locale, { numeric: true }));
  return (
    <Picker {...props} label={words.lines} text={text} onType={setText} found={found} problem={problem} />
  );
}

export function StopPicker(props: Chosen) {
  const [text, setText] = useState("");
  const { places, pending, problem } = useSuggestions(text.trim());
  const found = places.flatMap(({ stop_id, name, detail }) =>
    stop_id ? [{ id: stop_id, name: facts(name, detail) }] : [],
  );
  return (
    <Picker
      {...props}
      label={words.stops}
      text={text}
      onType={setText}
      found={pending ? undefined : found}
      problem={problem}
    />
  );
}

interface PickerProps extends Chosen {
  label: string;
  text: string;
  onType(text: string): void;
  /** Missing while it is being looked for. */
  found: Target[] | undefined;
  problem: Problem | undefined;
}

function Picker({ label, text, onType, found, problem, chosen, onChange }: PickerProps) {
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const isNew = (target: Target) => chosen.every((other) => other.id !== target.id);
  const offered = text.trim() ? found?.filter(isNew).slice(0, MAX_OFFERED) : undefined;

  function change(targets: Target[]) {
    onChange(targets);
    onType("");
    input.current?.focus();
  }

  function takeFirstOnEnter(event: KeyboardEvent) {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    if (offered?.[0]) change([...chosen, offered[0]]);
  }

  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        {...VERBATIM}
        id={id}
        ref={input}
        placeholder={words.typeToAdd}
        value={text}
        onInput={(event) => onType(event.currentTarget.value)}
        onKeyDown={takeFirstOnEnter}
      />
      <div class="targets">
        {chosen.map((target) => (
          <Button
            key={target.id}
            icon={X}
            small
            tone="primary"
            label={words.drop(target.name)}
            onClick={() => change(chosen.filter((other) => other !== target))}
          >
            {target.name}
          </Button>
        ))}
        {offered?.map((target) => (
          <Button
            key={target.id}
            icon={Plus}
            small
            label={words.take(target.name)}
            onClick={() => change([...chosen, target])}
          >
            {target.name}
          </Button>
        ))}
        <span class="hint" role="status">
          {problem?.message ?? (offered?.length === 0 && words.noMatch)}
        </span>
      </div>
    </div>
  );
}
