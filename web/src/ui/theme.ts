import { signal } from "@preact/signals";

const darkQuery = matchMedia("(prefers-color-scheme: dark)");
const dark = signal(darkQuery.matches);
darkQuery.addEventListener("change", () => {
  dark.value = darkQuery.matches;
});

/** Design tokens for code that draws on a canvas. A component that reads them follows the theme. */
export function canvasTheme() {
  const style = getComputedStyle(document.documentElement);
  return { dark: dark.value, token: (name: string) => style.getPropertyValue(`--${name}`).trim() };
}

export type CanvasTheme = ReturnType<typeof canvasTheme>;
