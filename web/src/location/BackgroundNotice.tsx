import { t } from "../i18n";
import { Notice } from "../ui/States";

export function BackgroundNotice({ onLeave }: { onLeave?(): void }) {
  return (
    <Notice>
      {t.sharing.foregroundOnly}{" "}
      <a href="/devices?add=owntracks" onClick={onLeave}>
        {t.sharing.useOwnTracks}
      </a>
    </Notice>
  );
}
