import "./list.css";
import { ChevronRight, type LucideIcon } from "lucide-preact";
import type { ComponentChildren } from "preact";

export function List({ children }: { children: ComponentChildren }) {
  return <ul class="list">{children}</ul>;
}

interface RowProps {
  icon?: LucideIcon;
  /** Shown in place of an icon. */
  lead?: ComponentChildren;
  title: ComponentChildren;
  detail?: ComponentChildren;
  badge?: ComponentChildren;
  /** A button of its own, beside the row. */
  action?: ComponentChildren;
  href?: string;
  onClick?(): void;
  /** Makes the row a toggle. */
  pressed?: boolean;
  danger?: boolean;
}

export function Row({
  icon: Icon,
  lead,
  title,
  detail,
  badge,
  action,
  href,
  onClick,
  pressed,
  danger,
}: RowProps) {
  const opens = (href || onClick) && pressed === undefined;
  const content = (
    <>
      {Icon && (
        <span class="row-icon">
          <Icon aria-hidden />
        </span>
      )}
      {lead}
      <span class="row-text">
        <strong>{title}</strong>
        {detail && <span class="hint">{detail}</span>}
      </span>
      {badge}
      {opens && <ChevronRight class="row-chevron" aria-hidden />}
    </>
  );
  return (
    <li class={danger ? "row danger" : "row"}>
      {href ? (
        <a class="row-main" href={href} onClick={onClick}>
          {content}
        </a>
      ) : onClick ? (
        <button type="button" class="row-main" aria-pressed={pressed} onClick={onClick}>
          {content}
        </button>
      ) : (
        <div class="row-main">{content}</div>
      )}
      {action}
    </li>
  );
}

/** Short facts on one line, leaving out those that do not apply. */
export function facts(...parts: (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join(" · ");
}
