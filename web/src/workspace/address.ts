/** The tab's entry in the browser's history. It names the open project, so that Back and a reload find it again. */

import type { Text } from "@codemirror/state";
import { computed, effect } from "@preact/signals";
import { recall, remember } from "../basics/preferences.ts";
import { recordOf } from "../basics/shapes.ts";
import { stayOf } from "../keeping/autosave.ts";
import { currentProject } from "../project/current.ts";

export interface Place {
  /** The project's id in the store. */
  id: string;
  /** Its stay, which outlasts a change of that id. */
  writer: string | null;
}

/** Null for an entry that the browser has just made for a link. */
export function placeOfEntry(): Place | null {
  const { id, writer } = recordOf(history.state);
  return typeof id === "string" ? { id, writer: typeof writer === "string" ? writer : null } : null;
}

/** Where this tab was last, even if it has been to another page since. */
export function placeOfTab(): Place | null {
  const id = recall("project", "sessionStorage");
  return id === null ? null : { id, writer: recall("writer", "sessionStorage") };
}

const plainAddress = () => location.href.split("#")[0];
const currentId = computed(() => stayOf(currentProject.value)?.record.value.id);
let linkedText: Text | null = null;

function currentPlace(): Place | null {
  const stay = stayOf(currentProject.peek());
  return stay ? { id: stay.id, writer: stay.writer } : null;
}

/** Makes the page's address the link of the open project's text; "" makes it plain again. */
export function setAddress(fragment: string): void {
  linkedText = fragment === "" ? null : currentProject.peek().text.doc.peek();
  history.replaceState(currentPlace(), "", plainAddress() + fragment);
}

/** Call it before another project opens, so that Back returns to this one. */
export function addEntry(): void {
  history.pushState(null, "", plainAddress());
}

effect(() => {
  const stay = stayOf(currentProject.value);
  if (!stay || currentId.value === undefined) return;
  remember("project", stay.id, "sessionStorage");
  remember("writer", stay.writer, "sessionStorage");
  if (placeOfEntry()?.writer === stay.writer) history.replaceState(currentPlace(), "");
});

// An address that outlived its text would be sent on as the new one.
effect(() => {
  const { doc } = currentProject.value.text;
  if (doc.value !== linkedText && linkedText !== null && placeOfEntry()?.writer === currentPlace()?.writer) {
    setAddress("");
  }
});
