/** "Save all projects", and the way back from its file. */

import { saveFile } from "../basics/download.ts";
import { messageOf, pageNotices } from "../basics/notices.ts";
import { counted } from "../basics/wording.ts";
import { addProject, allProjects, findProject, markArchived } from "../keeping/shelf.ts";
import { listsOf } from "../project/lists.ts";
import type { Project } from "../project/project.ts";
import { createView } from "../project/view.ts";
import { showDialog } from "../workspace/dialog.ts";
import { show } from "../workspace/opening.ts";
import { packArchive, unpackArchive } from "./archiveFormat.ts";
import { readBytes } from "./reading.ts";

/** All but those in the bin. */
export async function saveAllProjects(): Promise<void> {
  try {
    const projects = await allProjects();
    const today = new Date().toLocaleDateString("sv");
    const bytes = packArchive(projects.map(({ record, text }) => ({ ...record, text })));
    saveFile(`neupunkt-projects-${today}.zip`, "application/zip", bytes);
    await markArchived(projects.map(({ record }) => record));
  } catch (error) {
    pageNotices.show({ topic: "action", tone: "error", text: `The projects were not saved: ${messageOf(error)}` });
  }
}

const contentOf = (text: string, view: unknown): string =>
  JSON.stringify(listsOf(createView(view).settings.peek())) + text;

/** Adds an archive's projects to those in the browser, and replaces none. False if the file is no such archive. */
export async function openArchive(file: File, isAwaited: () => boolean): Promise<boolean> {
  if (!/\.zip$/i.test(file.name)) return false;
  const archived = unpackArchive(await readBytes(file), file.name).sort((a, b) => b.usedAt - a.usedAt);
  if (archived.length === 0) return false;
  const present = new Map((await allProjects()).map(({ record, text }) => [contentOf(text, record.view), record.id]));
  const added: Project[] = [];
  let newest: Project | null = null;
  for (const { text, view, fileName, origin, ...facts } of archived) {
    const id = present.get(contentOf(text, view));
    if (id === undefined) added.push(addProject({ text, view, fileName }, origin, facts));
    newest ??= id === undefined ? added[added.length - 1] : await findProject(id);
  }
  if (newest && isAwaited()) show(newest);
  const skipped = archived.length - added.length;
  const rest = skipped > 0 ? ` This browser had ${added.length > 0 ? `the other ${skipped}` : "all"} already.` : "";
  const text = `Added ${counted(added.length, "project")} from ${file.name}.${rest}`;
  const button = { label: "Show the projects", run: () => showDialog("recent") };
  pageNotices.show({ topic: "arrival", tone: "note", text, button });
  return true;
}
