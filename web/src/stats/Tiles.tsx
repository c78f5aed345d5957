import { Bluetooth, LocateFixed, type LucideIcon, Route, Timer, Waypoints } from "lucide-preact";
import type { Stats } from "../api/types";
import { t } from "../i18n";
import { formatDistance, formatDuration, formatNumber } from "../i18n/format";

export function Tiles({ stats }: { stats: Stats }) {
  const { fixes, ignored_fixes, pings, expected_pings } = stats;
  return (
    <dl class="tiles">
      <Tile icon={Route} label={t.stats.measures.distance_m} value={formatDistance(stats.distance_m)} />
      <Tile icon={Timer} label={t.stats.measures.moving_s} value={formatDuration(stats.moving_s)} />
      <Tile
        icon={Waypoints}
        label={t.stats.trips}
        value={formatNumber(stats.trips.length)}
        note={t.stats.placeCount(stats.places.length)}
      />
      <Tile
        icon={LocateFixed}
        label={t.stats.measures.fixes}
        value={formatNumber(fixes)}
        note={ignored_fixes > 0 && t.stats.ignored(formatNumber(ignored_fixes))}
      />
      {pings > 0 && (
        <Tile
          icon={Bluetooth}
          label={t.stats.measures.pings}
          value={formatNumber(pings)}
          note={t.stats.expected(formatNumber(expected_pings))}
        />
      )}
    </dl>
  );
}

interface TileProps {
  icon: LucideIcon;
  label: string;
  value: string;
  note?: string | false;
}

export function Tile({ icon: Icon, label, value, note }: TileProps) {
  return (
    <div class="card">
      <dt class="with-icon muted">
        <Icon aria-hidden />
        {label}
      </dt>
      <dd class="figure">{value}</dd>
      {note && <dd class="hint">{note}</dd>}
    </div>
  );
}
