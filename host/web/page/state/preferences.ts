// What is nice to remember. The page works without it, as where a browser refuses storage.
import { effect, signal } from "@preact/signals";
import { readStored, type Stored, writeStored } from "../core/stored";

export function recall<Name extends keyof Stored>(name: Name): Stored[Name] | undefined {
  try {
    return readStored(localStorage, name);
  } catch {
    return undefined;
  }
}

export function remember<Name extends keyof Stored>(name: Name, value: Stored[Name]): void {
  try {
    writeStored(localStorage, name, value);
  } catch {
    // Then it lasts as long as the page.
  }
}

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const usualTheme = (): Stored["theme"] => recall("theme") ?? (systemIsDark.matches ? "dark" : "light");

export const theme = signal(usualTheme());
systemIsDark.addEventListener("change", () => (theme.value = usualTheme()));
effect(() => void (document.documentElement.dataset.theme = theme.value));

export function switchTheme(): void {
  theme.value = theme.value === "dark" ? "light" : "dark";
  remember("theme", theme.value);
}

/** A phone shows one of these at a time. */
export type Screen = "chart" | "book" | "trade" | "account";
export const screen = signal<Screen>("chart");
// The screens share one page, so each would begin where the last was scrolled to.
screen.subscribe(() => {
  if (matchMedia("(width < 760px)").matches) scrollTo(0, 0);
});
