import { Ban, CircleCheckBig, LogOut, Pencil } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import type { Party } from "../api/types";
import { t } from "../i18n";
import { List, Row } from "../ui/List";
import { ConfirmSheet, Sheet } from "../ui/Sheet";
import { partyCommands } from "./api";
import { PlanSheet } from "./PlanSheet";
import { isMe } from "./use-party";

export function PartyOptions({ party, onClose }: { party: Party; onClose(): void }) {
  const { route } = useLocation();
  const [choice, setChoice] = useState<"edit" | "complete" | "cancel" | "leave" | null>(null);
  const commands = partyCommands(party.id);
  const leading = party.status === "active" && isMe(party.leader_id);

  switch (choice) {
    case "edit":
      return (
        <PlanSheet plan={party} onSave={(plan) => commands.change(plan).then(onClose)} onClose={onClose} />
      );
    case "complete":
      return (
        <ConfirmSheet
          question={t.party.complete}
          tone="primary"
          onConfirm={commands.complete}
          onClose={onClose}
        />
      );
    case "cancel":
      return <ConfirmSheet question={t.party.cancel} onConfirm={commands.cancel} onClose={onClose} />;
    case "leave": {
      const text = leading && party.members.length > 1 ? t.party.leaveAsLeader : t.party.leave.text;
      const leave = () => commands.leave().then(() => route("/parties", true));
      return <ConfirmSheet question={{ ...t.party.leave, text }} onConfirm={leave} onClose={onClose} />;
    }
  }

  return (
    <Sheet lightDismiss title={t.party.options} onClose={onClose}>
      <List>
        {leading && (
          <>
            <Row icon={Pencil} title={t.party.edit} onClick={() => setChoice("edit")} />
            <Row
              icon={CircleCheckBig}
              title={t.party.complete.confirm}
              onClick={() => setChoice("complete")}
            />
            <Row icon={Ban} danger title={t.party.cancel.confirm} onClick={() => setChoice("cancel")} />
          </>
        )}
        <Row icon={LogOut} danger title={t.party.leave.confirm} onClick={() => setChoice("leave")} />
      </List>
    </Sheet>
  );
}
