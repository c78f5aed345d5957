import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { Form, type FormValues } from "../ui/Form";
import { ConfirmSheet, type Question, Sheet } from "../ui/Sheet";

export interface Closable {
  onClose(): void;
}

/** One sheet at a time for a screen. `afterwards` is for loading again what the sheet may have changed. */
export function useSheet(afterwards?: () => void) {
  const [sheet, setSheet] = useState<ComponentChildren>(null);

  function close() {
    setSheet(null);
    afterwards?.();
  }

  function confirm(question: Question, action: () => Promise<unknown>) {
    setSheet(<ConfirmSheet question={question} onConfirm={action} onClose={close} />);
  }

  return { sheet, open: (element: ComponentChildren) => setSheet(element), close, confirm };
}

interface FormSheetProps extends Closable {
  title: string;
  submit: string;
  tone?: "primary" | "danger";
  onSubmit(value: FormValues): Promise<unknown>;
  children: ComponentChildren;
}

/** Closes once what was entered has been taken. */
export function FormSheet({ title, onSubmit, onClose, ...form }: FormSheetProps) {
  return (
    <Sheet title={title} onClose={onClose}>
      <Form {...form} onSubmit={(value) => onSubmit(value).then(onClose)} />
    </Sheet>
  );
}
