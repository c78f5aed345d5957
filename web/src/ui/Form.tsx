import "./form.css";
import { type ComponentChildren, createContext, type InputHTMLAttributes } from "preact";
import { useContext, useId } from "preact/hooks";
import type { Problem } from "../api/problem";
import { Button } from "./Button";
import { Notice } from "./States";
import { useAction } from "./use-action";

const FormProblem = createContext<Problem | null>(null);

/** The text of the named field. */
export type FormValues = (name: string) => string;

interface FormProps {
  submit: string;
  tone?: "primary" | "danger";
  onSubmit(value: FormValues): unknown;
  children: ComponentChildren;
}

export function Form({ submit, tone = "primary", onSubmit, children }: FormProps) {
  const { busy, problem, run } = useAction();

  function send(event: Event) {
    event.preventDefault();
    const data = new FormData(event.currentTarget as HTMLFormElement);
    run(() => onSubmit((name) => String(data.get(name) ?? "")));
  }

  return (
    <form class="stack" onSubmit={send}>
      <FormProblem.Provider value={problem}>{children}</FormProblem.Provider>
      <div class="form-end stack">
        {problem && <Notice tone="danger">{problem.message}</Notice>}
        <Button submit tone={tone} busy={busy}>
          {submit}
        </Button>
      </div>
    </form>
  );
}

type FieldProps = InputHTMLAttributes<HTMLInputElement> & { label: string; name: string; hint?: string };

export function Field({ label, hint, ...input }: FieldProps) {
  const id = useId();
  const blamed = useContext(FormProblem)?.field === input.name;
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input id={id} aria-invalid={blamed} aria-describedby={hint && `${id}-hint`} {...input} />
      {hint && (
        <p class="hint" id={`${id}-hint`}>
          {hint}
        </p>
      )}
    </div>
  );
}

/** The server's limit on names and labels. */
export const MAX_LABEL_CHARS = 100;

/** For identifiers, which a phone's keyboard must not improve. */
export const VERBATIM = { autocapitalize: "none", autocomplete: "off", spellcheck: false } as const;
