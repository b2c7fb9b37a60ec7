/** The `title` line. It is read here rather than by the engine, so that it is known before Python has loaded. */

import type { Line, Text } from "@codemirror/state";
import type { ProjectText } from "./text.ts";

const SEARCHED_LINES = 100;
const LONGEST_TITLE = 200;
const TITLE = /^(\s*title\s+)(\S.*)/i;

function findLine(doc: Text, pattern: RegExp): Line | null {
  for (let number = 1; number <= Math.min(doc.lines, SEARCHED_LINES); number++) {
    if (pattern.test(doc.line(number).text)) return doc.line(number);
  }
  return null;
}

export const withoutEnding = (fileName: string): string => fileName.replace(/\.[^.]*$/, "");

export function titleOf(doc: Text, fileName: string | null): string {
  const stated = TITLE.exec(findLine(doc, TITLE)?.text ?? "")?.[2];
  return stated?.trim().slice(0, LONGEST_TITLE) ?? (withoutEnding(fileName ?? "") || "Untitled project");
}

/** Rewrites the title's line, or adds one, as a step of undo. */
export function setTitle(text: ProjectText, title: string): void {
  const { doc } = text.state;
  const words = title.trim().replace(/\s+/g, " ");
  const around = (from: number, to: number, insert: string) => doc.sliceString(0, from) + insert + doc.sliceString(to);
  const old = findLine(doc, TITLE);
  const version = findLine(doc, /^\s*neupunkt\s/i);
  if (old) text.replace(around(old.from + (TITLE.exec(old.text)?.[1].length ?? 0), old.to, words));
  else if (version) text.replace(around(version.to, version.to, `\ntitle  ${words}`));
  else text.replace(around(0, 0, `title  ${words}\n`));
}

/** A title as part of a file's name. */
export function fileStem(title: string): string {
  const words = title.replace(/['’]/g, "").match(/[\p{L}\p{N}]+/gu) ?? ["project"];
  return words.join("-").slice(0, 60).toLowerCase();
}
