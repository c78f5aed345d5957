import type { LocalDate } from "../time/zoned";
import { AwaySheet } from "./AwaySheet";
import type { Day } from "./day";
import type { Draft } from "./draft";
import { EntrySheet } from "./EntrySheet";
import { EditorSheet } from "./editor/EditorSheet";
import { HistorySheet } from "./HistorySheet";
import { InvitationsSheet, MenuSheet } from "./MenuSheet";
import { ObstacleSheet } from "./ObstacleSheet";
import { type Edit, insisting, type Obstacle } from "./offline/edit";
import { settle } from "./offline/outbox";
import { PlaceQuestionSheet } from "./PlaceQuestionSheet";
import { ScopeSheet } from "./ScopeSheet";
import { SearchSheet } from "./SearchSheet";
import { TripSheet } from "./TripSheet";
import type { CalendarOverview, Entry, PlaceQuestion, TripOffer } from "./types";
import { WarningsSheet } from "./Warnings";
import { w } from "./words";

export type Opened =
  | { sheet: "entry"; entry: Entry }
  | { sheet: "editor"; draft: Draft; was?: Entry }
  | { sheet: "scope"; edit: Edit }
  | { sheet: "trip"; date: LocalDate; id: string }
  | { sheet: "history"; appointmentId?: string }
  | { sheet: "held"; edit: Edit; obstacle: Obstacle }
  | { sheet: "place"; question: PlaceQuestion }
  | { sheet: "away"; offer: TripOffer }
  | { sheet: "search" | "menu" | "warnings" | "invitations" };

/** Puts a sheet in the place of the one that is open. */
export type Open = (opened: Opened | null) => void;

interface OpenedSheetProps {
  opened: Opened;
  days: Day[];
  calendar: CalendarOverview | undefined;
  open: Open;
}

export function OpenedSheet({ opened, days, calendar, open }: OpenedSheetProps) {
  const onClose = () => open(null);
  switch (opened.sheet) {
    case "entry":
      return <EntrySheet opened={opened.entry} calendar={calendar} open={open} />;
    case "editor":
      return <EditorSheet initial={opened.draft} was={opened.was} onClose={onClose} />;
    case "scope":
      return <ScopeSheet edit={opened.edit} onClose={onClose} />;
    case "trip":
      return <TripSheet date={opened.date} id={opened.id} onClose={onClose} />;
    case "history":
      return <HistorySheet appointmentId={opened.appointmentId} onClose={onClose} />;
    case "place":
      return <PlaceQuestionSheet question={opened.question} onClose={onClose} />;
    case "away":
      return <AwaySheet offer={opened.offer} onClose={onClose} />;
    case "search":
      return <SearchSheet days={days} open={open} />;
    case "menu":
      return <MenuSheet open={open} />;
    case "invitations":
      return <InvitationsSheet invitations={calendar?.invitations} open={open} />;
    case "warnings":
      return <WarningsSheet warnings={days.flatMap(({ warnings }) => warnings)} onClose={onClose} />;
    case "held": {
      const { edit, obstacle } = opened;
      const decide = (instead: Edit | null) => {
        settle(edit, instead);
        onClose();
      };
      return (
        <ObstacleSheet
          edit={edit}
          obstacle={obstacle}
          onInsist={() => decide(insisting(edit, obstacle))}
          giveUp={{ label: w.sync.discard, onClick: () => decide(null) }}
          onClose={onClose}
        />
      );
    }
  }
}
