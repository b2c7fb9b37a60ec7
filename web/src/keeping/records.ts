/** What the browser store holds. It is a stored format, which docs/keeping.md describes. */

import { hasLists, type Lists, listsOf } from "../project/lists.ts";
import type { ViewState } from "../project/view.ts";

export const VERSION = 2;

/** How a project came to be. "view" is a view's or the help's "Open as project"; "tab" the second of two tabs' texts. */
export const ORIGINS = ["example", "new", "file", "pasted", "link", "view", "tab", "copy", "unknown"] as const;
export type Origin = (typeof ORIGINS)[number];

/** Times are milliseconds since 1970. */
export interface ProjectRecord {
  version: number;
  id: string;
  title: string;
  fileName: string | null;
  origin: Origin;
  /** When it was last open. */
  usedAt: number;
  changedAt: number;
  /** When it went into the bin; null outside it. */
  deletedAt: number | null;
  lines: number;
  /** The line that was changed last, which tells apart projects of one title. */
  lastEdit: string;
  /** False while its text and its lists are as they were opened. */
  edited: boolean;
  /** Names the stored text and lists: an id of their writer, a colon and a count. */
  stamp: string;
  /** The stamp at which it was last saved as a project file, and in an archive. */
  savedStamp: string | null;
  archivedStamp: string | null;
  view: ViewState;
}

export interface StoredProject {
  record: ProjectRecord;
  text: string;
  history: string | null;
}

/** What an archive tells of a project's past. */
export type Past = Pick<ProjectRecord, "usedAt" | "changedAt" | "lastEdit">;

/** An earlier state of a project, taken just before a change. */
export interface Version {
  at: number;
  /** The change that followed. */
  reason: "first" | "editing" | "removal" | "undo" | "lists" | "restore";
  /** How many characters that change took away. */
  removed: number;
  lines: number;
  characters: number;
}

export interface VersionRecord extends Version {
  id: string;
  project: string;
}

export interface VersionContent {
  text: string;
  lists: Lists;
}

export function newId(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(2)), (part) => part.toString(36)).join("");
}

export const writerOf = (stamp: string): string => stamp.split(":")[0];
export const countOf = (stamp: string): number => Number(stamp.split(":")[1]);

type RecordV1 = Pick<
  ProjectRecord,
  "version" | "id" | "title" | "fileName" | "usedAt" | "lines" | "edited" | "stamp" | "view"
>;

/** A record of this version or an earlier one, in the form of this one. */
export function migrated(record: RecordV1 | ProjectRecord): ProjectRecord {
  if (record.version > 1) return record as ProjectRecord;
  return {
    ...record,
    version: VERSION,
    origin: record.fileName === null ? "unknown" : record.fileName === "Pasted data" ? "pasted" : "file",
    changedAt: record.usedAt,
    deletedAt: null,
    lastEdit: "",
    // Version 1 did not count lists as an edit.
    edited: record.edited || hasLists(listsOf(record.view?.settings)),
    savedStamp: null,
    archivedStamp: null,
  };
}

/** What of a project only this browser has. An example or a file that is as it was opened can be opened again. */
export function unsavedPart(record: ProjectRecord): "project" | "lists" | null {
  const { edited, origin, stamp, savedStamp, archivedStamp, view } = record;
  if (stamp === archivedStamp || (!edited && ["example", "new", "file"].includes(origin))) return null;
  if (stamp !== savedStamp) return "project";
  return hasLists(listsOf(view.settings)) ? "lists" : null;
}
