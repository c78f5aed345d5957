/** Gives a function that puts a number before the form of a noun that the language wants for it. */
export function counter(locale: string) {
  const rules = new Intl.PluralRules(locale);
  return (number: number, one: string, other: string) =>
    `${number.toLocaleString(locale)} ${rules.select(number) === "one" ? one : other}`;
}
