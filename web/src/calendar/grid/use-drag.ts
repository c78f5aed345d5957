import { useEffect, useRef, useState } from "preact/hooks";
import { timeZone } from "../../live/me";
import { atMinute, DAY_MIN, dateOf, later, lengthMs, MINUTE_MS, minuteOn } from "../dates";
import type { Entry } from "../types";

const STEP_MIN = 15;
/** Less than this is a click. */
const SLACK_PX = 5;
/** A finger wobbles more than a mouse does. */
const FINGER_SLACK_PX = 10;
const LONG_PRESS_MS = 400;

function dragged(entry: Entry, edge: "both" | "end", minutes: number): Entry {
  const zone = timeZone.peek();
  const date = dateOf(entry.start, zone);
  const shifted = (at: string) => atMinute(date, minuteOn(date, at, zone) + minutes, zone);
  if (edge === "both")
    return { ...entry, start: shifted(entry.start), end: later(shifted(entry.start), lengthMs(entry)) };
  const length = Math.max(STEP_MIN * MINUTE_MS, lengthMs({ start: entry.start, end: shifted(entry.end) }));
  return { ...entry, end: later(entry.start, length) };
}

/** Until the press has lasted, the finger scrolls as usual. After that, it does not. */
function onLongPress(target: Element, signal: AbortSignal, lift: () => void): void {
  let isLifted = false;
  const timer = setTimeout(() => {
    isLifted = true;
    lift();
  }, LONG_PRESS_MS);
  signal.addEventListener("abort", () => clearTimeout(timer));
  // On the element itself, which keeps its touches even once it is drawn anew in another day.
  target.addEventListener("touchmove", (touch) => isLifted && touch.preventDefault(), {
    signal,
    passive: false,
  });
  addEventListener("contextmenu", (menu) => menu.preventDefault(), { signal });
}

/** Moves and stretches appointments with a mouse or a pen, or with a finger after a long press. */
export function useDrag(onDrop: (was: Entry, moved: Entry) => Promise<unknown>) {
  const [preview, setPreview] = useState<Entry | null>(null);
  const listening = useRef<AbortController | null>(null);
  useEffect(() => () => listening.current?.abort(), []);

  function grab(down: PointerEvent, entry: Entry) {
    const target = down.target as Element;
    const column = target.closest(".grid-day")?.getBoundingClientRect();
    const all = target.closest(".grid-days")?.getBoundingClientRect();
    if (!down.isPrimary || down.button !== 0 || !column || !all) return;
    const edge = target.matches(".grid-handle") ? "end" : "both";
    const control = new AbortController();
    const { signal } = control;
    listening.current = control;
    let [moved, minutes]: [Entry | null, number] = [null, 0];
    const isFinger = down.pointerType === "touch";
    let isHeld = !isFinger;
    if (isFinger)
      onLongPress(target, signal, () => {
        isHeld = true;
        setPreview(entry);
      });

    const move = ({ clientX, clientY, isPrimary }: PointerEvent) => {
      const travelled = Math.hypot(clientX - down.clientX, clientY - down.clientY);
      if (!isPrimary || (!moved && travelled < (isFinger ? FINGER_SLACK_PX : SLACK_PX))) return;
      if (!isHeld) return cancel();
      const x = Math.min(Math.max(clientX, all.left + 1), all.right - 1);
      const steps = Math.round((((clientY - down.clientY) / column.height) * DAY_MIN) / STEP_MIN);
      minutes = Math.floor((x - column.left) / column.width) * DAY_MIN + steps * STEP_MIN;
      moved = dragged(entry, edge, minutes);
      setPreview(moved);
    };
    const cancel = () => {
      control.abort();
      setPreview(null);
    };
    const drop = () => {
      control.abort();
      if (!moved) return cancel();
      // The click that ends a drag must not open anything.
      addEventListener("click", (click) => click.stopPropagation(), {
        capture: true,
        signal: AbortSignal.timeout(0),
      });
      if (minutes === 0) cancel();
      else onDrop(entry, moved).finally(cancel);
    };
    addEventListener("pointermove", move, { signal });
    addEventListener("pointerup", drop, { signal });
    addEventListener("pointercancel", cancel, { signal });
    document.addEventListener("keydown", ({ key }: KeyboardEvent) => key === "Escape" && cancel(), {
      signal,
    });
  }

  return { preview, grab };
}
