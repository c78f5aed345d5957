import "./privacy.css";
import { Brand } from "../app/Brand";
import { t } from "../i18n";
import { session } from "../session/session";
import { invitationOrHome } from "../sign-in/pending-invitation";
import { LinkButton } from "../ui/Button";
import { Page, Section } from "../ui/Page";

export function PrivacyNoticePage() {
  const { title, summary, sections } = t.privacyNotice;
  return (
    <main class="privacy-notice">
      <div class="privacy-bar">
        <Brand />
        <LinkButton small href={session.value ? "/account" : invitationOrHome()}>
          {t.common.openApp}
        </LinkButton>
      </div>
      <Page title={title}>
        <p class="card">{summary}</p>
        {Object.values(sections).map(({ heading, points }) => (
          <Section key={heading} title={heading}>
            <ul>
              {Object.values(points).map((point) => (
                <li key={point}>{point}</li>
              ))}
            </ul>
          </Section>
        ))}
      </Page>
    </main>
  );
}
