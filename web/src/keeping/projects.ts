/** Reads the stored projects, and moves them into the bin and out of it. */

import { changeStore, connect, NewerStore } from "./database.ts";
import { type ProjectRecord, type StoredProject, VERSION } from "./records.ts";
import { deleteVersions } from "./versions.ts";

/** The last used first, with those in the bin. */
export async function listProjects(): Promise<ProjectRecord[]> {
  return (await (await connect()).getAll("projects")).sort((a, b) => b.usedAt - a.usedAt);
}

export async function readRecord(id: string): Promise<ProjectRecord | undefined> {
  return (await connect()).get("projects", id);
}

export async function readProject(id: string): Promise<StoredProject | null> {
  const transaction = (await connect()).transaction(["projects", "texts", "histories"]);
  const [record, text, history] = await Promise.all([
    transaction.objectStore("projects").get(id),
    transaction.objectStore("texts").get(id),
    transaction.objectStore("histories").get(id),
  ]);
  if (record && record.version > VERSION) throw new NewerStore();
  return record && text !== undefined ? { record, text, history: history ?? null } : null;
}

/** One text at a time, since all of them together may be large. */
export async function forEachText(visit: (id: string, text: string) => void): Promise<void> {
  const texts = (await connect()).transaction("texts").store;
  for (let cursor = await texts.openCursor(); cursor; cursor = await cursor.continue()) visit(cursor.key, cursor.value);
}

export type Marks = Partial<Pick<ProjectRecord, "deletedAt" | "savedStamp" | "archivedStamp">>;

/** These fields change only here, so that the autosave of another tab does not set them back. */
export function markProjects(marks: [id: string, marks: Marks][]): Promise<void> {
  return changeStore(async (transaction) => {
    const projects = transaction.objectStore("projects");
    for (const [id, change] of marks) {
      const record = await projects.get(id);
      if (record) await projects.put({ ...record, ...change });
    }
  });
}

export const moveToBin = (id: string): Promise<void> => markProjects([[id, { deletedAt: Date.now() }]]);

export const takeFromBin = (id: string): Promise<void> => markProjects([[id, { deletedAt: null }]]);

/** Spares a project that has left the bin since the user saw it there. */
export function deleteForGood(ids: string[]): Promise<void> {
  return changeStore(async (transaction) => {
    for (const id of ids) {
      if ((await transaction.objectStore("projects").get(id))?.deletedAt == null) continue;
      for (const store of ["projects", "texts", "histories"] as const) await transaction.objectStore(store).delete(id);
      await deleteVersions(transaction, await transaction.objectStore("versions").index("project").getAll(id));
    }
  });
}
