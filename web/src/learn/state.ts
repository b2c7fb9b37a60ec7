import { signal } from "@preact/signals";
import { openProject } from "../workspace/opening.ts";
import type { Example } from "./content.ts";

export const openDialog = signal<"examples" | "help" | null>(null);

/** A page's id, and after a # the anchor of a heading. An object, so that asking twice scrolls twice. */
export const helpPlace = signal({ address: "project-format" });

/** Counts the lessons started here, which take the focus. One that a link or a reload brings does not. */
export const starts = signal(0);

export function closeDialog(): void {
  openDialog.value = null;
}

export function showHelp(address: string): void {
  helpPlace.value = { address };
  openDialog.value = "help";
}

/** The example becomes a project of its own; the one that was open stays among the recent projects. */
export function startLesson({ id, text }: Example): void {
  closeDialog();
  openProject({ text, view: { lesson: { id, step: 1 } } }, "example");
  starts.value++;
}
