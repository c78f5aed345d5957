import { History, Route } from "lucide-preact";
import { useState } from "preact/hooks";
import { t } from "../i18n";
import { clearRecentJourneys, setUsualMeans, travel } from "../places/travel";
import { Button } from "../ui/Button";
import { List, Row } from "../ui/List";
import { Section } from "../ui/Page";
import { describeMeans, MeansSheet } from "./MeansSheet";
import { goLink } from "./search-link";

export function RecentJourneys() {
  const recent = travel.value?.recent ?? [];
  if (recent.length === 0) return null;
  return (
    <Section
      title={t.journeys.recent}
      action={
        <Button small tone="quiet" onClick={clearRecentJourneys}>
          {t.journeys.clearRecent}
        </Button>
      }
    >
      <List>
        {recent.map(({ from, to, at }) => (
          <Row
            key={at}
            icon={History}
            title={to.name}
            detail={t.journeys.fromPlace(from?.name ?? t.places.here)}
            href={goLink({ from: from ?? undefined, to })}
          />
        ))}
      </List>
    </Section>
  );
}

export function UsualMeans() {
  const [open, setOpen] = useState(false);
  const means = travel.value?.means;
  if (!means) return null;
  return (
    <>
      <List>
        <Row
          icon={Route}
          title={t.journeys.means.usual}
          detail={describeMeans(means)}
          onClick={() => setOpen(true)}
        />
      </List>
      {open && (
        <MeansSheet
          title={t.journeys.means.usual}
          means={means}
          onSave={setUsualMeans}
          onClose={() => setOpen(false)}
        />
      )}
    </>
  );
}
