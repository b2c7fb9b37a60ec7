/** Data that was pasted or typed rather than chosen as a file. It is kept as a draft until it has become a project. */

import { recall, remember } from "../basics/preferences.ts";
import { fragmentOf } from "../links/codec.ts";
import { openLink, openProject } from "../workspace/opening.ts";
import { openFiles } from "./importing.ts";

/** Where Web Storage refuses it, the draft lasts as long as the page. */
let unstoredDraft: string | null = null;

export const pasteDraft = (): string => unstoredDraft ?? recall("paste") ?? "";

export function keepPasteDraft(content: string): void {
  unstoredDraft = remember("paste", content || null) ? null : content;
}

function dropDraft(content: string): void {
  if (pasteDraft() === content) keepPasteDraft("");
}

/** With `asText`, the data was pasted into the project text and is meant to join it. */
export function openPasted(content: string, asText?: () => void): void {
  if (pasteDraft() === "") keepPasteDraft(content);
  const paste = { asText, onImported: () => dropDraft(content) };
  void openFiles([new File([content], "Pasted data")], { joining: asText !== undefined, paste });
}

export function openClipboardText(content: string): void {
  const fragment = fragmentOf(content);
  const isProjectText = /^\s*neupunkt\s+\d/.test(content);
  if (fragment !== null || isProjectText) dropDraft(content);
  if (fragment !== null) void openLink(fragment);
  else if (isProjectText) openProject({ text: content }, "pasted");
  else openPasted(content);
}
