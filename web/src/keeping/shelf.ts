/** The kept projects as objects, whether the store has them or only this tab. */

import { type Contents, createProject, type Project } from "../project/project.ts";
import { setTitle } from "../project/title.ts";
import { storedForm } from "../project/undoHistory.ts";
import { captureView } from "../project/view.ts";
import { findStay, flush, keep, refusal, stayOf, unwritten } from "./autosave.ts";
import { forEachText, listProjects, markProjects, readProject } from "./projects.ts";
import type { Origin, Past, ProjectRecord, StoredProject } from "./records.ts";

export function addProject(contents: Contents, origin: Origin, archived?: Past): Project {
  return keep(createProject(contents), { origin, archived });
}

export function fromStore({ record, text, history }: StoredProject): Project {
  return keep(createProject({ text, history, view: record.view, fileName: record.fileName }), record);
}

/** With its undo history and its view. */
export function copyOf(project: Project, file: Pick<Contents, "fileName" | "handle"> = {}): Project {
  return addProject({ ...storedForm(project.text.state), view: captureView(project.view), ...file }, "copy");
}

/** Rejects with a message for users. */
export async function findProject(id: string): Promise<Project> {
  await flush();
  // Of two stays of one project, the one that is open must get what is done to it.
  const held = () =>
    findStay((stay) => stay.id === id && stay.project.isOpen.peek()) ?? findStay((stay) => stay.id === id);
  const atHand = held();
  if (atHand?.isAhead) return atHand.project;
  const stored = await readProject(id);
  if (!stored) throw new Error("That project has been deleted for good.");
  const stay = held();
  return stay && (stay.isAhead || stay.baseStamp === stored.record.stamp) ? stay.project : fromStore(stored);
}

/** The last used first, with those in the bin and those that the store has refused. */
export async function allRecords(): Promise<ProjectRecord[]> {
  // The notice about storage has already said why there is no list.
  const stored = await listProjects().catch(() => []);
  const held = [...unwritten].filter((stay) => stay.isAhead).map((stay) => stay.record.peek());
  const others = stored.filter(({ id }) => !held.some((record) => record.id === id));
  return [...held, ...others].sort((a, b) => b.usedAt - a.usedAt);
}

/** Whether the store has refused the project, so that only this tab has it as it is now. */
export function isRefused(id: string): boolean {
  return refusal.value !== null && [...unwritten].some((stay) => stay.id === id && stay.isAhead);
}

/** Those outside the bin, with their texts. */
export async function allProjects(): Promise<{ record: ProjectRecord; text: string }[]> {
  await flush();
  const records = (await allRecords()).filter(({ deletedAt }) => deletedAt === null);
  const texts = new Map<string, string>();
  // A store that has listed its projects and cannot read them must not yield an archive that lacks them.
  if (!records.every(({ id }) => isRefused(id))) await forEachText((id, text) => texts.set(id, text));
  for (const stay of unwritten) if (stay.isAhead) texts.set(stay.id, stay.project.text.toString());
  return records.flatMap((record) => {
    const text = texts.get(record.id);
    return text === undefined ? [] : [{ record, text }];
  });
}

export async function markArchived(records: ProjectRecord[]): Promise<void> {
  await markProjects(records.map(({ id, stamp }) => [id, { archivedStamp: stamp }])).catch(() => undefined);
}

export async function renameProject(id: string, title: string): Promise<void> {
  setTitle((await findProject(id)).text, title);
  await flush();
}

export async function duplicateProject(id: string): Promise<void> {
  const original = await findProject(id);
  setTitle(copyOf(original).text, `${original.title.peek()} (copy)`);
  await flush();
}

/** Call it when the text is taken for a file, and call what it returns once the file is written. */
export function beginSaving(project: Project): () => Promise<void> {
  const stay = stayOf(project);
  const [doc, stamp] = [project.text.doc.peek(), stay?.record.peek().stamp];
  return async () => {
    if (!stay) return;
    await flush();
    const savedStamp = project.text.doc.peek() === doc ? stay.record.peek().stamp : stamp;
    stay.update({ savedStamp });
    await markProjects([[stay.id, { savedStamp }]]).catch(() => undefined);
  };
}
