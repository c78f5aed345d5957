import { Check, Clock } from "lucide-preact";
import { useState } from "preact/hooks";
import { moment } from "../../bus/period";
import type { Schemas } from "../../bus/types";
import { FormSheet, useSheet } from "../../bus/use-sheet";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import type { FormValues } from "../../ui/Form";
import { TextArea } from "../../ui/Inputs";
import { facts, Row } from "../../ui/List";
import { Section } from "../../ui/Page";
import { AddButton, Rows } from "../parts";
import { messageDrivers } from "./api";
import { type Crew, DriverSelect } from "./ShiftSheets";

const MAX_CHARS = 500;
const PAGE = 5;
const words = t.dispatch.messages;

const names = (drivers: Schemas["StaffMember"][]) => drivers.map(({ username }) => username).join(", ");
const send = (value: FormValues) =>
  messageDrivers({ text: value("text"), driver_id: value("driver_id") || null });

interface MessagesProps {
  messages: Schemas["SentMessage"][];
  crew: Crew;
  onChange(): void;
}

export function Messages({ messages, crew, onChange }: MessagesProps) {
  const { sheet, open, close } = useSheet(onChange);
  const [shown, setShown] = useState(PAGE);
  const write = () =>
    open(
      <FormSheet title={words.add} submit={t.bus.feedback.send} onSubmit={send} onClose={close}>
        <DriverSelect crew={crew} label={words.to} none={words.everyone} />
        <TextArea required label={words.text} name="text" rows={3} maxChars={MAX_CHARS} />
      </FormSheet>,
    );
  return (
    <Section title={words.title} action={<AddButton onClick={write}>{words.add}</AddButton>}>
      <Rows none={words.none}>
        {messages.slice(0, shown).map(({ id, text, from, sent_at, acknowledged_by, waiting_for }) => (
          <Row
            key={id}
            icon={waiting_for.length > 0 ? Clock : Check}
            title={text}
            detail={facts(
              from,
              moment(sent_at),
              acknowledged_by.length > 0 && words.acknowledgedBy(names(acknowledged_by)),
              waiting_for.length > 0 && words.waitingFor(names(waiting_for)),
            )}
          />
        ))}
      </Rows>
      {shown < messages.length && (
        <Button onClick={() => setShown(shown + 4 * PAGE)}>{t.common.showMore}</Button>
      )}
      {sheet}
    </Section>
  );
}
