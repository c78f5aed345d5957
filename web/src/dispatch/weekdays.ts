import { t } from "../i18n";
import { addDays } from "../time/zoned";

const A_MONDAY = "2024-01-01";

export const WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

export function weekdayName(fromMonday: number): string {
  return new Date(addDays(A_MONDAY, fromMonday)).toLocaleDateString(t.locale, {
    timeZone: "UTC",
    weekday: "short",
  });
}
