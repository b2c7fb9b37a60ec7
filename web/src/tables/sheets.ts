/** Which table is shown under a project's results, and how it is sorted and filtered. */

import { computed, effect, signal, untracked } from "@preact/signals";
import type { Shown, Table } from "../engine/protocol.ts";
import { perProject } from "../project/project.ts";
import type { Sorting } from "./cells.ts";

export type Sheet = Table["id"] | "problems";

/** During a drag the tables follow a few times a second: nobody reads faster, and the map needs the time. */
const DRAG_PACE_MS = 250;

/** The tables start open under the map, and folded under the views, which need the room. */
const openUnderMap = signal(true);
const openUnderViews = signal(false);

export const sheetsOf = perProject(({ view, answer, result, upToDate, isDragged, selection }) => {
  const chosen = signal<Sheet>("points");
  const sheet = computed(() => (answer.value && !result.value ? "problems" : chosen.value));
  const opener = () => (view.tab.value === "map" ? openUnderMap : openUnderViews);
  const isOpen = computed(() => opener().value);
  const sortings = { points: signal<Sorting | null>(null), observations: signal<Sorting | null>(null) };
  /** What is picked after the words were typed is shown in spite of them. */
  const filter = signal({ words: "", lastPick: selection.lastPick.peek() });

  const listed = signal<Shown | undefined>(undefined);
  let listedAtMs = 0;
  effect(() => {
    const shown = result.value?.shown;
    const list = () => {
      listedAtMs = performance.now();
      listed.value = shown;
    };
    if (!isDragged.value) return list();
    const timer = setTimeout(list, listedAtMs + DRAG_PACE_MS - performance.now());
    return () => clearTimeout(timer);
  });

  // The table that is watched while typing stays, and so does the list of problems that is being worked through.
  effect(() => {
    const by = selection.lastPick.value?.by;
    untracked(() => {
      const selected = selection.selected.value;
      const stays = by !== "map" && (!upToDate.value || chosen.value === "problems");
      if (selected && !stays) chosen.value = selected.table;
    });
  });

  function setOpen(open: boolean): void {
    opener().value = open;
  }

  function show(wanted: Sheet): void {
    chosen.value = wanted;
    setOpen(true);
  }

  function setFilter(words: string): void {
    filter.value = { words, lastPick: selection.lastPick.peek() };
  }

  return { sheet, isOpen, listed, sortings, filter, setOpen, show, setFilter };
});
