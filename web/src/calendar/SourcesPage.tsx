import { FileUp, Link, RefreshCw, Rss, Trash2 } from "lucide-preact";
import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { Copyables } from "../ui/Copyable";
import { Field, Form, MAX_LABEL_CHARS, VERBATIM } from "../ui/Form";
import { facts, List, Row } from "../ui/List";
import { Page, Section } from "../ui/Page";
import { ConfirmSheet, type Question, Sheet } from "../ui/Sheet";
import { Notice } from "../ui/States";
import { useLoaded } from "../ui/use-loaded";
import { WhenLoaded } from "../ui/WhenLoaded";
import {
  importCalendar,
  loadCalendar,
  publishFeed,
  refreshSubscription,
  revokeFeed,
  subscribe,
  unsubscribe,
} from "./api";
import { outdate, revision } from "./offline/agenda";
import type { CalendarImport } from "./types";
import { moment } from "./wording";
import { w } from "./words";

/** Other calendars in, and this one out. */
export function SourcesPage() {
  const calendar = useLoaded("calendar", loadCalendar, revision.value);
  const [sheet, setSheet] = useState<VNode | null>(null);
  const [feedUrl, setFeedUrl] = useState<string | null>(null);
  const close = () => setSheet(null);

  function report(imported: CalendarImport | null) {
    outdate();
    setSheet(imported && <ImportReport imported={imported} onClose={close} />);
  }

  function confirm(question: Question, action: () => Promise<unknown>) {
    setSheet(<ConfirmSheet question={question} onConfirm={() => action().then(outdate)} onClose={close} />);
  }

  const publish = async () => setFeedUrl((await publishFeed()).url);
  const revoke = () => revokeFeed().then(() => setFeedUrl(null));

  return (
    <Page title={w.sources.title} back="/calendar">
      <WhenLoaded loaded={calendar}>
        {({ subscriptions, has_feed }) => (
          <>
            <Section title={w.sources.bringIn}>
              <List>
                <Row
                  icon={FileUp}
                  title={w.sources.import}
                  detail={w.sources.importHint}
                  onClick={() => setSheet(<ImportSheet onDone={report} onClose={close} />)}
                />
                <Row
                  icon={Link}
                  title={w.sources.subscribe}
                  detail={w.sources.subscribeHint}
                  onClick={() => setSheet(<SubscribeSheet onDone={report} onClose={close} />)}
                />
              </List>
            </Section>
            {subscriptions.length > 0 && (
              <Section title={w.sources.subscriptions}>
                <List>
                  {subscriptions.map(({ id, name, host, changed_at, problem }) => (
                    <Row
                      key={id}
                      icon={Rss}
                      danger={problem !== null}
                      title={name}
                      detail={facts(host, problem ?? (changed_at && w.sources.changed(moment(changed_at))))}
                      action={
                        <>
                          <Button
                            icon={RefreshCw}
                            tone="quiet"
                            label={w.sources.refresh(name)}
                            onClick={async () => report((await refreshSubscription(id)).import)}
                          />
                          <Button
                            icon={Trash2}
                            tone="quiet"
                            label={w.sources.unsubscribe(name).title}
                            onClick={() => confirm(w.sources.unsubscribe(name), () => unsubscribe(id))}
                          />
                        </>
                      }
                    />
                  ))}
                </List>
              </Section>
            )}
            <Section title={w.sources.feed}>
              <div class="card stack">
                <p>{has_feed && !feedUrl ? w.sources.feedOn : w.sources.feedText}</p>
                {feedUrl && <Copyables values={[{ label: w.sources.feedAddress, value: feedUrl }]} />}
                {feedUrl && <Notice tone="warning">{w.sources.feedSecret}</Notice>}
                {has_feed || feedUrl ? (
                  <div class="button-row">
                    <Button onClick={() => confirm(w.sources.replace, publish)}>
                      {w.sources.replace.confirm}
                    </Button>
                    <Button onClick={() => confirm(w.sources.revoke, revoke)}>
                      {w.sources.revoke.confirm}
                    </Button>
                  </div>
                ) : (
                  <Button tone="primary" onClick={publish}>
                    {w.sources.publish}
                  </Button>
                )}
              </div>
            </Section>
          </>
        )}
      </WhenLoaded>
      {sheet}
    </Page>
  );
}

interface SourceSheetProps {
  onDone(imported: CalendarImport | null): void;
  onClose(): void;
}

function ImportSheet({ onDone, onClose }: SourceSheetProps) {
  const file = useRef<File | undefined>(undefined);
  return (
    <Sheet title={w.sources.import} onClose={onClose}>
      <Form
        submit={w.sources.importNow}
        onSubmit={() => file.current && importCalendar(file.current).then(onDone)}
      >
        <Field
          required
          type="file"
          name="file"
          accept=".ics,.ical,text/calendar"
          label={w.sources.file}
          hint={w.sources.importHint}
          onChange={(event) => {
            file.current = event.currentTarget.files?.[0];
          }}
        />
      </Form>
    </Sheet>
  );
}

function SubscribeSheet({ onDone, onClose }: SourceSheetProps) {
  return (
    <Sheet title={w.sources.subscribe} onClose={onClose}>
      <Form
        submit={w.sources.subscribeNow}
        onSubmit={async (value) => onDone((await subscribe(value("url").trim(), value("name"))).import)}
      >
        <Field {...VERBATIM} required type="url" name="url" label={w.sources.url} hint={w.sources.urlHint} />
        <Field name="name" maxLength={MAX_LABEL_CHARS} label={w.sources.name} />
      </Form>
    </Sheet>
  );
}

function ImportReport({ imported, onClose }: { imported: CalendarImport; onClose(): void }) {
  const kinds = ["created", "updated", "unchanged", "removed", "skipped"] as const;
  const counts = kinds
    .filter((kind) => imported[kind] > 0)
    .map((kind) => w.sources.counts[kind](imported[kind]));
  return (
    <Sheet lightDismiss title={w.sources.imported} onClose={onClose}>
      <p>{facts(...counts) || w.sources.noEvents}</p>
      {imported.problems.length > 0 && (
        <List>
          {imported.problems.map(({ line, title, cause, skipped }, index) => (
            <Row
              key={index}
              danger={skipped}
              title={facts(title, w.sources.line(line), skipped && w.sources.leftOut)}
              detail={cause}
            />
          ))}
        </List>
      )}
      <Button tone="primary" onClick={onClose}>
        {t.common.done}
      </Button>
    </Sheet>
  );
}
