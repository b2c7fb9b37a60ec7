/** Writes one project to the store, without ever replacing work that its writer has not seen. */

import { areSameLists, listsOf } from "../project/lists.ts";
import { changeStore, type Writing } from "./database.ts";
import { countOf, newId, type ProjectRecord, VERSION, writerOf } from "./records.ts";
import { addVersions, type NewVersion } from "./versions.ts";

export interface Write {
  record: ProjectRecord;
  /** The stamp of the stored text that this one grew from; null for a project not stored yet. */
  baseStamp: string | null;
  /** Absent when only the view has changed. */
  text?: string;
  /** Absent when Web Storage had no room for them. The text that is replaced then becomes a version. */
  past?: { history: string; versions: NewVersion[] };
}

async function hasContent(transaction: Writing, stored: ProjectRecord, { record, text }: Write): Promise<boolean> {
  if (stored.lines !== record.lines || stored.title !== record.title) return false;
  const hasSameLists = areSameLists(listsOf(stored.view.settings), listsOf(record.view.settings));
  return hasSameLists && (await transaction.objectStore("texts").get(stored.id)) === text;
}

/** Opening the same example or link again does not fill the list with copies. */
async function untouchedTwin(transaction: Writing, write: Write, busy: string[]): Promise<ProjectRecord | null> {
  const { origin, fileName } = write.record;
  for (const other of await transaction.objectStore("projects").getAll()) {
    const isFree = !other.edited && other.deletedAt === null && other.version === VERSION && !busy.includes(other.id);
    const isAlike = other.origin === origin && other.fileName === fileName;
    if (isFree && isAlike && (await hasContent(transaction, other, write))) return other;
  }
  return null;
}

async function replacedVersion(transaction: Writing, stored: ProjectRecord, text: string): Promise<NewVersion[]> {
  const old = await transaction.objectStore("texts").get(stored.id);
  if (old === undefined) return [];
  const removed = Math.max(0, old.length - text.length);
  return [{ id: newId(), at: Date.now(), reason: "editing", removed, text: old, lists: listsOf(stored.view.settings) }];
}

async function put(transaction: Writing, write: Write, stored: ProjectRecord | undefined): Promise<ProjectRecord> {
  const { text, past } = write;
  const isChanged = text !== undefined && stored?.stamp !== write.record.stamp;
  const { savedStamp, archivedStamp } = stored ?? write.record;
  // Working on a project takes it out of the bin. Looking at it does not.
  const deletedAt = isChanged ? null : (stored?.deletedAt ?? null);
  const record = { ...write.record, savedStamp, archivedStamp, deletedAt };
  if (isChanged) {
    const versions = past?.versions ?? (stored ? await replacedVersion(transaction, stored, text) : []);
    await addVersions(transaction, record.id, versions);
    await transaction.objectStore("texts").put(text, record.id);
    const histories = transaction.objectStore("histories");
    await (past ? histories.put(past.history, record.id) : histories.delete(record.id));
  }
  await transaction.objectStore("projects").put(record);
  return record;
}

/**
 * Returns the record as it is now stored, or null if there was nothing to store.
 * Where another tab has changed the project since, this one goes under a new id, and so both are kept.
 * `busy` holds the ids of projects whose stored text is about to change.
 */
export function writeProject(write: Write, busy: string[] = []): Promise<ProjectRecord | null> {
  return changeStore(async (transaction) => {
    const projects = transaction.objectStore("projects");
    let { record } = write;
    let stored = await projects.get(record.id);
    if (record.stamp === write.baseStamp)
      return stored?.stamp === record.stamp ? put(transaction, write, stored) : null;
    const twin = !stored && !record.edited && (await untouchedTwin(transaction, write, busy));
    if (twin) return put(transaction, { ...write, record: { ...record, id: twin.id, stamp: twin.stamp } }, twin);
    while (stored && stored.stamp !== write.baseStamp) {
      if (writerOf(stored.stamp) === writerOf(record.stamp)) {
        // What a page left for rescue and what it writes itself come in either order.
        if (countOf(stored.stamp) > countOf(record.stamp)) return stored;
        break;
      }
      if (await hasContent(transaction, stored, write)) break;
      // Two tabs that both began with New only shared an empty page.
      const isOwnStart = record.origin === "new" && countOf(write.baseStamp ?? "") === 0;
      // The id is not random, so that a second try of this write finds the first.
      record = { ...record, id: `${record.id}-${writerOf(record.stamp)}`, origin: isOwnStart ? "new" : "tab" };
      stored = await projects.get(record.id);
    }
    return put(transaction, { ...write, record }, stored);
  });
}
