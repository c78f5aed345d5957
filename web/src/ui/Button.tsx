import "./button.css";
import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { Problem } from "../api/problem";
import { showToast } from "./Toast";
import { useAction } from "./use-action";

interface Look {
  icon?: LucideIcon;
  tone?: "primary" | "plain" | "quiet" | "danger";
  /** Names a button that shows only its icon. */
  label?: string;
  small?: boolean;
  children?: ComponentChildren;
}

interface ButtonProps extends Look {
  /** While a returned promise is pending the button is busy; if it fails, a toast says why. */
  onClick?: () => unknown;
  submit?: boolean;
  busy?: boolean;
  pressed?: boolean;
}

function classOf({ tone = "plain", small, children }: Look): string {
  return ["button", tone, small && "small", !children && "icon-only"].filter(Boolean).join(" ");
}

export function Button(props: ButtonProps) {
  const { icon: Icon, label, onClick, submit, pressed, children } = props;
  const action = useAction();
  const busy = props.busy || action.busy;

  function click() {
    const outcome = onClick?.();
    if (!(outcome instanceof Promise)) return;
    action.run(() => outcome.catch((error) => showToast(Problem.from(error).message)));
  }

  // Not `disabled`, which would throw keyboard focus back to the top of the page.
  return (
    <button
      type={submit ? "submit" : "button"}
      class={classOf(props)}
      aria-label={label}
      title={label}
      aria-pressed={pressed}
      aria-disabled={busy}
      onClick={busy ? undefined : click}
    >
      {busy ? <span class="spinner" /> : Icon && <Icon aria-hidden />}
      {children}
    </button>
  );
}

export function LinkButton(props: Look & { href: string }) {
  const { icon: Icon, href, label, children } = props;
  return (
    <a class={classOf(props)} href={href} aria-label={label} title={label}>
      {Icon && <Icon aria-hidden />}
      {children}
    </a>
  );
}
