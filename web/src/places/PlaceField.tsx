import "./place-field.css";
import { Clock, LocateFixed, type LucideIcon, Map as MapIcon, Search } from "lucide-preact";
import { useEffect, useId, useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import type { Place } from "../api/types";
import { t } from "../i18n";
import { currentPosition } from "../location/current-position";
import { MAX_LABEL_CHARS, VERBATIM } from "../ui/Form";
import { Notice } from "../ui/States";
import { useAction } from "../ui/use-action";
import { choicesFor } from "./choices";
import { PickOnMapSheet } from "./PickOnMapSheet";
import { stopLink } from "./stop-link";
import { useSuggestions } from "./use-suggestions";

interface PlaceFieldProps {
  label: string;
  value: Place | null;
  onChange(place: Place): void;
  /** Makes "Current location" a choice of its own, in place of the point where the browser is now. */
  onHere?(): void;
  /** Leaves "Current location" out. */
  noHere?: boolean;
  /** Lets a form be emptied: called when the text is deleted. */
  onClear?(): void;
  /** For a form that also takes a name with no point: that name, shown while there is no `value`. */
  freeText?: { text: string; onType(text: string): void };
  /** Outside a form: the label is not drawn, and a stop's departures are offered too. */
  bare?: boolean;
  icon?: LucideIcon;
  placeholder?: string;
  required?: boolean;
}

interface Option {
  icon: LucideIcon;
  title: string;
  detail?: string;
  take(): void;
}

/** A place by name, address or coordinates, from my own places, from the map, or where I am. */
export function PlaceField(props: PlaceFieldProps) {
  const { label, value, onChange, bare, icon: Icon = Search } = props;
  const id = useId();
  const { route } = useLocation();
  const locating = useAction();
  /** Null while the list is closed, and the field shows its value. */
  const [list, setList] = useState<{ typed: string | null; active: number } | null>(null);
  const [picking, setPicking] = useState(false);
  const text = list?.typed?.trim() ?? "";
  const found = useSuggestions(text);
  const choices = choicesFor(text, found.places);

  const locate = async () => onChange({ ...(await currentPosition()), name: t.places.here });
  const here = {
    icon: LocateFixed,
    title: t.places.here,
    take: props.onHere ?? (() => locating.run(locate)),
  };
  const stop = bare && found.places.find(({ stop_id }) => stop_id);
  const options: Option[] = [
    ...(text || props.noHere ? [] : [here]),
    ...choices.map(({ place, ...look }) => ({ ...look, title: place.name, take: () => onChange(place) })),
    ...(stop
      ? [
          {
            icon: Clock,
            title: t.places.departuresAt(stop.name),
            take: () => route(stopLink(stop.stop_id ?? "")),
          },
        ]
      : []),
    { icon: MapIcon, title: t.places.pickOnMap, take: () => setPicking(true) },
  ];
  const active = list?.active ?? -1;

  useEffect(() => {
    document.getElementById(`${id}-${active}`)?.scrollIntoView({ block: "nearest" });
  }, [active]);

  function take(option: Option | undefined) {
    setList(null);
    option?.take();
  }

  function press(event: KeyboardEvent) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    // While Chinese is being composed, these keys belong to the input method.
    if (event.isComposing || !(step || (list && ["Enter", "Escape"].includes(event.key)))) return;
    event.preventDefault();
    if (step) {
      const next = active < 0 && step < 0 ? -1 : active + step;
      setList({ typed: list?.typed ?? null, active: (next + options.length) % options.length });
    } else if (event.key === "Escape") setList(null);
    else if (active >= 0) take(options[active]);
    else if (text && !found.pending && choices.length > 0) take(options[0]);
  }

  function type(typed: string) {
    setList({ typed, active: -1 });
    props.freeText?.onType(typed);
    if (!typed) props.onClear?.();
  }

  const nothing = text && !found.pending && choices.length === 0 && t.places.nothingFound;
  return (
    <div class="field place-field">
      <label for={id} class={bare ? "visually-hidden" : undefined}>
        {label}
      </label>
      <div class="place-input">
        {locating.busy ? <span class="spinner" /> : <Icon aria-hidden />}
        <input
          {...VERBATIM}
          id={id}
          role="combobox"
          aria-autocomplete="list"
          aria-expanded={list !== null}
          aria-controls={`${id}-list`}
          aria-activedescendant={active >= 0 ? `${id}-${active}` : undefined}
          placeholder={props.placeholder ?? (bare ? label : t.places.placeholder)}
          maxLength={MAX_LABEL_CHARS}
          required={props.required}
          value={list?.typed ?? value?.name ?? props.freeText?.text ?? ""}
          onFocus={(event) => event.currentTarget.select()}
          onClick={() => setList(list ?? { typed: null, active: -1 })}
          onInput={(event) => type(event.currentTarget.value)}
          onKeyDown={press}
          onBlur={() => setList(null)}
        />
        <div class="place-options" hidden={!list}>
          <p class="hint" role="status">
            {found.problem?.message ?? nothing}
          </p>
          <div id={`${id}-list`} role="listbox" aria-label={t.places.suggestions} onMouseDown={keepFocus}>
            {list &&
              options.map((option, index) => (
                <button
                  key={index}
                  id={`${id}-${index}`}
                  type="button"
                  role="option"
                  tabIndex={-1}
                  aria-selected={index === active}
                  onClick={() => take(option)}
                >
                  <option.icon aria-hidden />
                  <span class="row-text">
                    <strong>{option.title}</strong>
                    {option.detail && <span class="hint">{option.detail}</span>}
                  </span>
                </button>
              ))}
          </div>
        </div>
      </div>
      {locating.problem && <Notice tone="danger">{locating.problem.message}</Notice>}
      {picking && <PickOnMapSheet initial={value} onPick={onChange} onClose={() => setPicking(false)} />}
    </div>
  );
}

/** Losing the focus would close the list before the click. */
function keepFocus(event: Event) {
  event.preventDefault();
}
