import { Plus, Trash2 } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { config } from "../api/config";
import type { Line } from "../api/types";
import { loadLines } from "../concerns/api";
import { t } from "../i18n";
import { timeZone } from "../live/me";
import { now } from "../time/clock";
import { toLocal } from "../time/zoned";
import { Button } from "../ui/Button";
import { Select } from "../ui/Inputs";
import { facts } from "../ui/List";
import { useLoaded } from "../ui/use-loaded";
import { WhenLoaded } from "../ui/WhenLoaded";

/** Demand, pay and plans go by the timetable's days, whatever the manager's own zone. */
export const operatorZone = () => config.value?.city?.timetables[0]?.time_zone ?? timeZone.value;
export const operatorToday = () => toLocal(now.value, operatorZone()).date;

export const useLines = () => useLoaded("lines", loadLines);
export const routeName = ({ short_name, long_name }: Line) => facts(short_name, long_name);

export function routeNameIn(lines: Line[] | undefined, id: string): string {
  const line = lines?.find(({ route_id }) => route_id === id);
  return line ? routeName(line) : id;
}

interface RouteSelectProps {
  label?: string;
  initial?: string | null;
  /** Names the choice of no route, where that is one. */
  none?: string;
  onChange?(id: string): void;
}

/** The form field `route_id`. */
export function RouteSelect({ label = t.dispatch.route, initial, none, onChange }: RouteSelectProps) {
  return (
    <WhenLoaded loaded={useLines()}>
      {(lines) => (
        <Select<string>
          label={label}
          name="route_id"
          options={{
            ...(none ? { "": none } : {}),
            ...Object.fromEntries(lines.map((line) => [line.route_id, routeName(line)])),
          }}
          initial={initial ?? (none ? "" : (lines[0]?.route_id ?? ""))}
          onChange={onChange}
        />
      )}
    </WhenLoaded>
  );
}

export function AddButton({ onClick, children }: { onClick(): void; children: string }) {
  return (
    <Button small icon={Plus} onClick={onClick}>
      {children}
    </Button>
  );
}

export function RemoveButton({ name, onClick }: { name: string; onClick(): unknown }) {
  return <Button icon={Trash2} tone="quiet" label={t.dispatch.remove(name)} onClick={onClick} />;
}

/** Rows in a list, or a sentence where there are none. */
export function Rows({ none, children }: { none: string; children: ComponentChildren[] }) {
  return children.length > 0 ? <ul class="list">{children}</ul> : <p class="card hint">{none}</p>;
}

interface TableProps {
  label: string;
  headings: string[];
  /** The first cell of each names it. */
  rows: ComponentChildren[][];
  none?: string;
}

export function Table({ label, headings, rows, none }: TableProps) {
  if (rows.length === 0) return <p class="card hint">{none}</p>;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it
    <div class="figures" tabIndex={0}>
      <table aria-label={label}>
        <thead>
          <tr>
            {headings.map((heading) => (
              <th key={heading} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(([name, ...cells], row) => (
            <tr key={row}>
              <th scope="row">{name}</th>
              {cells.map((cell, column) => (
                <td key={column}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
