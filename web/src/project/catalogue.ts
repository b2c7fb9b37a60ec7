import { effect, signal } from "@preact/signals";
import { messageOf } from "../basics/notices.ts";
import { engine } from "../engine/client.ts";
import type { Calls, ViewEntry } from "../engine/protocol.ts";
import { currentProject } from "./current.ts";
import type { Project } from "./project.ts";

export const catalogue = signal<Calls["catalogue"][1] | null>(null);
export const catalogueFailure = signal<string | null>(null);

/** Listing the views makes Python import them all, so it waits until a tab or a menu needs the list. */
export const catalogueWanted = signal(false);

effect(() => {
  const { settled, view } = currentProject.value;
  if (catalogue.value || !settled.value || !(catalogueWanted.value || view.tab.value !== "map")) return;
  catalogueFailure.value = null;
  engine.call("catalogue", {}).then(
    (answer) => {
      catalogue.value = answer;
    },
    (error: unknown) => {
      catalogueFailure.value = messageOf(error);
    },
  );
});

export function viewsOf(group: string): ViewEntry[] {
  return catalogue.value?.views.filter((view) => view.group === group) ?? [];
}

/** The view that the project's tab shows. */
export function shownView({ view }: Project): ViewEntry | null {
  const entries = viewsOf(view.tab.value);
  return entries.find(({ id, group }) => id === view.views.value[group]) ?? entries[0] ?? null;
}
