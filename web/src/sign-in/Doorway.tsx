import "./welcome.css";
import type { ComponentChildren } from "preact";
import { Brand } from "../app/Brand";
import { t } from "../i18n";
import { useTitle } from "../ui/Page";
import { MeetingArt } from "./MeetingArt";

/** The frame around every way into the app. */
export function Doorway({ title, children }: { title: string; children: ComponentChildren }) {
  useTitle(title);
  return (
    <main class="welcome">
      <div class="welcome-hero">
        <Brand />
        <MeetingArt />
        <h1>{t.welcome.tagline}</h1>
      </div>
      <div class="welcome-form stack">{children}</div>
    </main>
  );
}
