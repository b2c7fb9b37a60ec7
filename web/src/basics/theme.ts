import { computed, signal } from "@preact/signals";
import type { Theme } from "../engine/protocol.ts";
import { recall, remember } from "./preferences.ts";

const darkSystem = matchMedia("(prefers-color-scheme: dark)");
const systemTheme = signal<Theme>(darkSystem.matches ? "dark" : "light");
darkSystem.addEventListener("change", (event) => {
  systemTheme.value = event.matches ? "dark" : "light";
});

const stored = recall("theme");
const chosenTheme = signal<Theme | null>(stored === "dark" || stored === "light" ? stored : null);

export const theme = computed(() => chosenTheme.value ?? systemTheme.value);

/** Switching back to the system's theme follows the system again. */
export function switchTheme(): void {
  const other = theme.value === "dark" ? "light" : "dark";
  chosenTheme.value = other === systemTheme.value ? null : other;
  remember("theme", chosenTheme.value);
}
