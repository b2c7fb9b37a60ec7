/** Writes every change of this tab's projects to the browser store, and holds on to what could not be written. */

import { signal } from "@preact/signals";
import type { Project } from "../project/project.ts";
import { askForPersistence } from "./persistence.ts";
import { type ProjectRecord, unsavedPart } from "./records.ts";
import { leaveForRescue, withdrawFromRescue } from "./rescue.ts";
import { type Beginning, Stay } from "./stay.ts";
import { writeProject } from "./writing.ts";

const VIEW_PAUSE_MS = 300;
const LONG_TEXT_CHARACTERS = 500_000;
const LONG_TEXT_PAUSE_MS = 1000;
/** So many projects stay in memory, with the file that Save writes to. Older ones come from the store again. */
const MOST_AT_HAND = 20;

export const isWriting = signal(false);
/** What the store threw at the last write; null if that succeeded. */
export const refusal = signal<{ error: unknown } | null>(null);

/** Projects with changes that are not in the store. If the store refuses, they stay here until the tab closes. */
export const unwritten = new Set<Stay>();

const stays = new WeakMap<Project, Stay>();
/** The last changed comes last. */
let atHand: Stay[] = [];
let writing: Promise<void> | null = null;
let timer: number | undefined;

/** Undefined only for the stand-in that the page starts with. */
export const stayOf = (project: Project): Stay | undefined => stays.get(project);

export function findStay(matches: (stay: Stay) => boolean): Stay | undefined {
  return [...atHand, ...unwritten].findLast(matches);
}

async function write(stay: Stay): Promise<void> {
  const { changes } = stay;
  const wanted = stay.toWrite();
  const busy = [...unwritten].filter((other) => other.holdsUnwrittenWork).map((other) => other.id);
  const written = await writeProject(wanted, busy);
  if (stay.changes === changes) {
    unwritten.delete(stay);
    withdrawFromRescue(stay);
  }
  if (!written) return;
  if (written.id !== wanted.record.id) {
    if (written.origin === "tab" && wanted.baseStamp !== null) {
      const text = `"${written.title}" was also changed in another tab. Both versions are kept, under Recent projects.`;
      stay.project.notices.show({ topic: "fork", tone: "note", text });
    }
    // An untouched twin has handed over its place, and must not follow what happens there from now on.
    for (const other of atHand) if (other.id === written.id && !other.record.peek().edited) other.detach();
  }
  stay.noteWritten(wanted, written);
  if (unsavedPart(written)) void askForPersistence();
}

async function writeAll(): Promise<void> {
  const refused = new Set<Stay>();
  let error: unknown;
  // One that the store has no room for must not hold up the others.
  const next = () => [...unwritten].findLast((stay) => !refused.has(stay));
  for (let stay = next(); stay; stay = next()) {
    try {
      await write(stay);
    } catch (thrown) {
      refused.add(stay);
      error = thrown;
    }
  }
  writing = null;
  refusal.value = refused.size > 0 ? { error } : null;
  isWriting.value = false;
}

/** Resolves when all is written, or the store has refused. */
export function flush(): Promise<void> {
  clearTimeout(timer);
  timer = undefined;
  if (unwritten.size > 0) writing ??= writeAll();
  return writing ?? Promise.resolve();
}

/** Whether the page may reload: all is kept, or the user accepts the loss. */
export async function isAllKept(): Promise<boolean> {
  await flush();
  if (![...unwritten].some((stay) => stay.holdsUnwrittenWork)) return true;
  return confirm("Your work is not kept in this browser, and a reload loses it unless you have saved it. Go on?");
}

function noteChange(stay: Stay, isEdit: boolean): void {
  atHand = [...atHand.filter((other) => other !== stay), stay].slice(-MOST_AT_HAND);
  unwritten.add(stay);
  isWriting.value = true;
  const { text, isDragged } = stay.project;
  const isLong = Math.max(text.doc.peek().length, stay.writtenCharacters) > LONG_TEXT_CHARACTERS;
  const isUrgent = stay.baseStamp === null || (isEdit && !isDragged.peek());
  // A page that crashes, or is busy when it is closed, gets no closing event.
  if (isUrgent && !isLong) leaveForRescue(stay);
  if (isUrgent && (!isLong || stay.changes === 1)) void flush();
  else timer ??= window.setTimeout(flush, isLong ? LONG_TEXT_PAUSE_MS : VIEW_PAUSE_MS);
}

/** Begins to keep a project. */
export function keep(project: Project, source: ProjectRecord | Beginning): Project {
  stays.set(project, new Stay(project, source, noteChange));
  return project;
}

/** Stores a project that was deleted for good while it was open here. */
export function keepAgain(stay: Stay): void {
  stay.detach();
  noteChange(stay, true);
}

/** For what waits for a pause: a long text, a drag, a change of the view. */
export function listenForClosing(): void {
  document.addEventListener("visibilitychange", () => void flush());
  window.addEventListener("beforeunload", (event) => {
    const atRisk = [...unwritten].filter((stay) => stay.holdsUnwrittenWork);
    if (atRisk.some((stay) => refusal.peek() || !leaveForRescue(stay))) event.preventDefault();
  });
  window.addEventListener("pagehide", () => {
    for (const stay of unwritten) leaveForRescue(stay);
  });
}
