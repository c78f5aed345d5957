import { MapPin, MapPinOff } from "lucide-preact";
import type { Point } from "../api/types";
import { MapView } from "../map/MapView";
import { PlaceMarker } from "../map/Markers";
import { PlaceField } from "../places/PlaceField";
import { List, Row } from "../ui/List";
import { Sheet } from "../ui/Sheet";
import { Notice } from "../ui/States";
import { showToast } from "../ui/Toast";
import { useAction } from "../ui/use-action";
import { answerPlace } from "./api";
import { outdate } from "./offline/agenda";
import type { PlaceQuestion } from "./types";
import { describeWarning } from "./wording";
import { w } from "./words";

export function PlaceQuestionSheet({ question, onClose }: { question: PlaceQuestion; onClose(): void }) {
  const { name, candidates } = question;
  const { problem, run } = useAction();

  const answer = (point: Point | null) =>
    run(async () => {
      const [warning] = (await answerPlace(name, point)).warnings;
      if (warning) showToast(describeWarning(warning));
      outdate();
      onClose();
    });

  const markers = candidates.map((point, index) => ({
    id: String(index),
    point,
    anchor: "bottom" as const,
    content: <PlaceMarker icon={MapPin} label={String(index + 1)} />,
  }));
  return (
    <Sheet title={w.places.whereIs(name)} onClose={onClose}>
      <p class="muted">{candidates.length > 0 ? w.places.unsure : w.places.unknown}</p>
      <PlaceField label={w.places.search} value={null} onChange={answer} />
      {candidates.length > 0 && (
        <MapView inScrollingPage label={w.places.map} markers={markers} focus={candidates} />
      )}
      <List>
        {candidates.map((candidate, index) => (
          <Row
            key={index}
            lead={<span class="row-icon">{index + 1}</span>}
            title={candidate.name}
            detail={candidate.detail}
            onClick={() => answer(candidate)}
          />
        ))}
        <Row
          icon={MapPinOff}
          title={w.places.noTravel}
          detail={w.places.noTravelHint}
          onClick={() => answer(null)}
        />
      </List>
      {problem && <Notice tone="danger">{problem.message}</Notice>}
    </Sheet>
  );
}
