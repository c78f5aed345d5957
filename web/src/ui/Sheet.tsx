import "./sheet.css";
import { X } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { t } from "../i18n";
import { Button } from "./Button";
import { Form } from "./Form";

interface SheetProps {
  title: string;
  /** A tap outside closes it. Not for sheets where that would lose something. */
  lightDismiss?: boolean;
  onClose(): void;
  children: ComponentChildren;
}

/** A modal dialog, open for as long as it is rendered. It rises from the bottom on a phone. */
export function Sheet({ title, lightDismiss, onClose, children }: SheetProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();

  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    // Closing before removal hands the focus back to where it was.
    return () => element?.close();
  }, []);

  return (
    <dialog
      class="sheet"
      ref={dialog}
      aria-labelledby={titleId}
      closedby={lightDismiss ? "any" : "closerequest"}
      onClose={({ currentTarget }) => currentTarget.isConnected && onClose()}
    >
      <div class="sheet-title">
        <h2 id={titleId}>{title}</h2>
        <Button icon={X} tone="quiet" label={t.common.close} onClick={onClose} />
      </div>
      <div class="sheet-body stack">{children}</div>
    </dialog>
  );
}

export interface Question {
  title: string;
  text: string;
  confirm: string;
}

interface ConfirmProps {
  question: Question;
  tone?: "primary" | "danger";
  onConfirm(): Promise<unknown>;
  onClose(): void;
}

export function ConfirmSheet({ question, tone = "danger", onConfirm, onClose }: ConfirmProps) {
  return (
    <Sheet lightDismiss title={question.title} onClose={onClose}>
      <Form submit={question.confirm} tone={tone} onSubmit={() => onConfirm().then(onClose)}>
        <p>{question.text}</p>
      </Form>
    </Sheet>
  );
}
