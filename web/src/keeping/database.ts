/** The connection to the IndexedDB database "neupunkt", and word of its changes to every tab. */

import { signal } from "@preact/signals";
import { type DBSchema, type IDBPDatabase, type IDBPTransaction, openDB } from "idb";
import { migrated, type ProjectRecord, VERSION, type VersionContent, type VersionRecord } from "./records.ts";

/** What is long lies apart from what is listed, so that a list does not load it. */
interface Schema extends DBSchema {
  projects: { key: string; value: ProjectRecord };
  texts: { key: string; value: string };
  histories: { key: string; value: string };
  versions: { key: string; value: VersionRecord; indexes: { project: string } };
  versionContents: { key: string; value: VersionContent };
}

const STORES = ["projects", "texts", "histories", "versions", "versionContents"] as const;

export type Writing = IDBPTransaction<Schema, typeof STORES, "readwrite">;

export class NewerStore extends Error {
  override message = "The projects in this browser were kept by a newer Neupunkt. Update the app to use them.";
}

let connection: Promise<IDBPDatabase<Schema>> | null = null;

function forget(): void {
  void connection?.then((database) => database.close());
  connection = null;
}

export async function connect(): Promise<IDBPDatabase<Schema>> {
  try {
    connection ??= openDB<Schema>("neupunkt", VERSION, {
      // It is one transaction: should any of it fail, the store stays whole at its old version.
      async upgrade(database, oldVersion, _, transaction) {
        if (oldVersion < 1) {
          database.createObjectStore("projects", { keyPath: "id" });
          database.createObjectStore("texts");
        }
        database.createObjectStore("histories");
        database.createObjectStore("versions", { keyPath: "id" }).createIndex("project", "project");
        database.createObjectStore("versionContents");
        const projects = transaction.objectStore("projects");
        for (const record of await projects.getAll()) await projects.put(migrated(record));
      },
      blocking: forget,
      terminated: forget,
    });
    return await connection;
  } catch (error) {
    connection = null;
    throw error instanceof DOMException && error.name === "VersionError" ? new NewerStore() : error;
  }
}

/** Goes up when this tab or another has changed the store. */
export const storeChanges = signal(0);

const countChange = () => void storeChanges.value++;
const otherTabs = new BroadcastChannel("neupunkt-store");
otherTabs.onmessage = countChange;
// A frozen tab gets no messages, and nor does a copy of the app that runs from a file in some browsers.
window.addEventListener("focus", countChange);
window.addEventListener("pageshow", countChange);

/** All that `work` reads and writes is one transaction. */
export async function changeStore<Outcome>(work: (transaction: Writing) => Promise<Outcome>): Promise<Outcome> {
  const transaction = (await connect()).transaction(STORES, "readwrite");
  const working = work(transaction).catch((error: unknown) => {
    // A request that fails ends the transaction by itself. Anything else would leave half of the work done.
    try {
      transaction.abort();
    } catch {}
    throw transaction.error ?? error;
  });
  const [outcome] = await Promise.all([working, transaction.done]);
  otherTabs.postMessage(null);
  countChange();
  return outcome;
}
