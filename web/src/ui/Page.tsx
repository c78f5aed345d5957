import "./page.css";
import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import { t } from "../i18n";

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = t.common.windowTitle(title);
  }, [title]);
}

interface HeadedProps {
  title: string;
  action?: ComponentChildren;
  children: ComponentChildren;
}

export function Page({ title, action, wide, children }: HeadedProps & { wide?: boolean }) {
  useTitle(title);
  return (
    <div class={wide ? "page wide" : "page"}>
      <header>
        <h1>{title}</h1>
        {action}
      </header>
      {children}
    </div>
  );
}

export function Section({ title, action, children }: HeadedProps) {
  return (
    <section class="section" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {action}
      </header>
      {children}
    </section>
  );
}
