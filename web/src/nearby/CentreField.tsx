import "./nearby.css";
import { LocateFixed, MapPin } from "lucide-preact";
import type { ComponentChildren } from "preact";
import type { Place } from "../api/types";
import { t } from "../i18n";
import { PlaceField } from "../places/PlaceField";
import { Button } from "../ui/Button";
import { Empty, Loading } from "../ui/States";
import type { Centre } from "./use-centre";

export function CentreField({ label, centre }: { label: string; centre: Centre }) {
  return (
    <div class="centre-field">
      <PlaceField bare noHere label={label} value={centre.place ?? null} onChange={centre.choose} />
      <Button icon={LocateFixed} label={t.nearby.aroundMe} onClick={centre.locate} />
    </div>
  );
}

export function WithCentre({
  centre,
  children,
}: {
  centre: Centre;
  children(place: Place): ComponentChildren;
}) {
  if (centre.place === undefined) return <Loading />;
  if (centre.place === null)
    return <Empty icon={MapPin} title={t.nearby.whereTitle} text={t.nearby.whereText} />;
  return <>{children(centre.place)}</>;
}
