import "./shell.css";
import "./status-bars.css";
import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { useLocation } from "preact-iso";
import { SharingIndicator } from "../location/SharingIndicator";
import { ConnectionBanner } from "./ConnectionBanner";
import { Navigation } from "./Navigation";

export function Shell({ children }: { children: ComponentChildren }) {
  const { path } = useLocation();
  const main = useRef<HTMLElement>(null);

  // Without a page load, nothing else would move the scroll position or a screen reader.
  useEffect(() => {
    main.current?.scrollTo(0, 0);
    main.current?.focus();
  }, [path]);

  return (
    <div class="shell">
      <header class="status-bars">
        <ConnectionBanner />
        <SharingIndicator />
      </header>
      <Navigation />
      <main ref={main} tabIndex={-1}>
        {children}
      </main>
    </div>
  );
}
