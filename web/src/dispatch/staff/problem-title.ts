import type { DriverProblem } from "../../bus/types";
import { t } from "../../i18n";
import { facts } from "../../ui/List";

export function problemTitle({ driver, kind, note }: DriverProblem): string {
  return facts(t.dispatch.staff.problems[kind](driver.username), note);
}
