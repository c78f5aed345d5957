/** Chinese has no plural forms, only a measure word after the number. */
export function count(number: number, measured: string): string {
  return `${number.toLocaleString("zh-Hans-CN")} ${measured}`;
}
