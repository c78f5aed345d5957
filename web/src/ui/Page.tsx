import "./page.css";
import { ArrowLeft } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import { t } from "../i18n";
import { LinkButton } from "./Button";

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

interface PageProps extends HeadedProps {
  wide?: boolean;
  /** The page above, for one that the navigation does not lead to. */
  back?: string;
}

export function Page({ title, action, wide, back, children }: PageProps) {
  useTitle(title);
  return (
    <div class={wide ? "page wide" : "page"}>
      <header>
        <div class="page-title">
          {back && <LinkButton icon={ArrowLeft} tone="quiet" href={back} label={t.common.back} />}
          <h1>{title}</h1>
        </div>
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
