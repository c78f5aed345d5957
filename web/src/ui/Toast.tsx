import "./toast.css";
import { signal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";

const SHOWN_MS = 5_000;

const toast = signal<{ text: string } | null>(null);

/** Replaces the toast that is showing. */
export function showToast(text: string): void {
  toast.value = { text };
}

export function Toast() {
  const popover = useRef<HTMLParagraphElement>(null);
  const shown = toast.value;

  useEffect(() => {
    if (!shown) return;
    // Only a popover can appear above an open sheet.
    popover.current?.showPopover?.();
    const timer = setTimeout(() => {
      toast.value = null;
    }, SHOWN_MS);
    return () => clearTimeout(timer);
  }, [shown]);

  return (
    <div role="status">
      {shown && (
        <p class="toast" popover="manual" ref={popover}>
          {shown.text}
        </p>
      )}
    </div>
  );
}
