import { Scale } from "lucide-preact";
import type { MeetingPoint, Party } from "../api/types";
import { t } from "../i18n";
import { formatDuration } from "../i18n/format";
import { formatPoint } from "../map/geo";
import { MapView } from "../map/MapView";
import { DotMarker } from "../map/Markers";
import { Button } from "../ui/Button";
import { facts, List, Row } from "../ui/List";
import { Sheet } from "../ui/Sheet";
import { Empty, Failure, Loading, Notice } from "../ui/States";
import { useLoaded } from "../ui/use-loaded";
import { partyCommands } from "./api";
import { peopleOf } from "./party-map";
import { isMe } from "./use-party";

const words = t.trips.meeting;

export function MeetingPointSheet({ party, onClose }: { party: Party; onClose(): void }) {
  const { meetingPoints, change } = partyCommands(party.id);
  const { data, problem, retry } = useLoaded(party.id, meetingPoints);
  const nameOf = (id: string) => party.members.find(({ user_id }) => user_id === id)?.username ?? "";
  const leading = isMe(party.leader_id);
  const adopt = ({ lat, lon, name }: MeetingPoint) =>
    change({ destination: { lat, lon }, destination_name: name }).then(onClose);
  const places = data?.places ?? [];
  const markers = [
    ...peopleOf(party, false),
    ...places.map((point, index) => ({
      id: `${index}`,
      point,
      anchor: "bottom" as const,
      content: (
        <div class="marker place">
          <DotMarker text={`${index + 1}`} />
        </div>
      ),
    })),
  ];

  return (
    <Sheet lightDismiss title={words.title} onClose={onClose}>
      {problem ? (
        <Failure message={problem.message} onRetry={retry} />
      ) : !data ? (
        <Loading />
      ) : places.length === 0 ? (
        <Empty icon={Scale} title={words.noneTitle} text={words.noneText} />
      ) : (
        <>
          <p class="hint">
            {words.about} {!leading && words.leaderDecides}
          </p>
          <MapView
            inScrollingPage
            label={words.title}
            markers={markers}
            focus={markers.map(({ point }) => point)}
          />
          <List>
            {places.map((place, index) => (
              <Row
                key={index}
                title={`${index + 1}. ${place.name ?? formatPoint(place)}`}
                detail={facts(
                  ...place.trips.map((trip) => `${nameOf(trip.user_id)} ${formatDuration(trip.duration_s)}`),
                )}
                action={
                  leading && (
                    <Button small onClick={() => adopt(place)}>
                      {words.adopt}
                    </Button>
                  )
                }
              />
            ))}
          </List>
        </>
      )}
      {data && data.left_out.length > 0 && (
        <Notice>{words.leftOut(data.left_out.map(nameOf).join(", "))}</Notice>
      )}
    </Sheet>
  );
}
