/** The earlier versions of projects in the store. */

import { connect, type Writing } from "./database.ts";
import type { Version, VersionContent, VersionRecord } from "./records.ts";
import { versionsToDrop } from "./thinning.ts";

/** A version on its way into the store. Its id makes a second write of it harmless. */
export interface NewVersion extends Omit<Version, "lines" | "characters">, VersionContent {
  id: string;
}

export function describeVersion(project: string, { text, lists, ...version }: NewVersion): VersionRecord {
  let lines = 1;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) lines++;
  return { ...version, project, lines, characters: text.length + JSON.stringify(lists).length };
}

export async function addVersions(transaction: Writing, project: string, added: NewVersion[]): Promise<void> {
  if (added.length === 0) return;
  const versions = transaction.objectStore("versions");
  for (const version of added) {
    await versions.put(describeVersion(project, version));
    await transaction.objectStore("versionContents").put({ text: version.text, lists: version.lists }, version.id);
  }
  await deleteVersions(transaction, versionsToDrop(await versions.getAll(), Date.now()));
}

export async function deleteVersions(transaction: Writing, versions: VersionRecord[]): Promise<void> {
  for (const { id } of versions) {
    await transaction.objectStore("versions").delete(id);
    await transaction.objectStore("versionContents").delete(id);
  }
}

export async function storedVersions(project: string): Promise<VersionRecord[]> {
  return (await connect()).getAllFromIndex("versions", "project", project);
}

export async function storedContent(version: string): Promise<VersionContent | undefined> {
  return (await connect()).get("versionContents", version);
}
