/** A page can end before the database has its work, but Web Storage is written at once. The next start takes it from there. */

import { keysStartingWith, recall, remember } from "../basics/preferences.ts";
import { migrated, VERSION } from "./records.ts";
import type { Stay } from "./stay.ts";
import { type Write, writeProject } from "./writing.ts";

const rescueKey = (stay: Stay): string => `rescue.${stay.writer}`;

/** Returns whether all of it found room. The text alone is better than nothing. */
export function leaveForRescue(stay: Stay): boolean {
  const write = stay.toWrite();
  if (remember(rescueKey(stay), JSON.stringify(write))) return true;
  remember(rescueKey(stay), JSON.stringify({ ...write, past: undefined }));
  return false;
}

export function withdrawFromRescue(stay: Stay): void {
  remember(rescueKey(stay), null);
}

/**
 * Stores what other pages have left, and returns, by writer, the id that each project now has.
 * Such a page may still be writing it too, which `writeProject` allows for.
 */
export async function rescue(): Promise<Map<string, string>> {
  const ids = new Map<string, string>();
  for (const key of keysStartingWith("rescue.")) {
    try {
      const json = recall(key);
      const left: Write | null = JSON.parse(json ?? "null");
      if (!left || left.record.version > VERSION) continue;
      const written = await writeProject({ ...left, record: migrated(left.record) });
      if (written) ids.set(key.slice("rescue.".length), written.id);
      if (recall(key) === json) remember(key, null);
    } catch {
      // It stays where it is for the next start, and does not hold up the others.
    }
  }
  return ids;
}
