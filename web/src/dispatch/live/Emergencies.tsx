import "./emergencies.css";
import { Navigation, Siren } from "lucide-preact";
import type { Feedback } from "../../bus/types";
import { t } from "../../i18n";
import { formatAge } from "../../i18n/format";
import { goLink } from "../../journeys/search-link";
import { formatPoint } from "../../map/geo";
import { now } from "../../time/clock";
import { Button, LinkButton } from "../../ui/Button";
import { facts } from "../../ui/List";
import { acknowledgeFeedback } from "../api";

const words = t.dispatch.emergency;

export const isOpenEmergency = ({ kind, acknowledged }: Feedback) => kind === "emergency" && !acknowledged;

export function feedbackFacts({ at, line, stop_name, sender, location }: Feedback): string {
  const where = location && formatPoint(location);
  return facts(formatAge(at, now.value), line && t.drive.route(line), stop_name, sender, where);
}

/** They stay at the top of the screen until someone takes them on. */
export function Emergencies({ emergencies }: { emergencies: Feedback[] }) {
  if (emergencies.length === 0) return null;
  return (
    <div class="emergencies">
      {emergencies.map((emergency) => (
        <div key={emergency.id} class="emergency">
          <Siren aria-hidden />
          <div class="row-text">
            <strong role="alert">{facts(words.title, emergency.text)}</strong>
            <span>{feedbackFacts(emergency)}</span>
          </div>
          {emergency.location && (
            <LinkButton icon={Navigation} href={goLink({ to: { ...emergency.location, name: words.title } })}>
              {words.directions}
            </LinkButton>
          )}
          <Button onClick={() => acknowledgeFeedback(emergency.id)}>{words.acknowledge}</Button>
        </div>
      ))}
    </div>
  );
}
