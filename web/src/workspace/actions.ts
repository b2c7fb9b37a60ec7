/** What the buttons of the verdict, the problems and the views do. */

import { saveDownload } from "../basics/download.ts";
import type { Action, Settings } from "../engine/protocol.ts";
import { shownView } from "../project/catalogue.ts";
import { applyEdit, reportRefusal } from "../project/editing.ts";
import { eachList, listsOf, putLists } from "../project/lists.ts";
import type { Project } from "../project/project.ts";
import { changeSettings } from "../project/view.ts";
import { openProject } from "./opening.ts";

/** Makes a change to the settings, and offers to take it back if it has replaced what the user typed. */
export function guardLists({ view, notices }: Project, change: () => void): void {
  const before = listsOf(view.settings.peek());
  change();
  const after = view.settings.peek();
  const lost = eachList(before).filter(({ view, control, text }) => after[view]?.[control] !== text);
  if (lost.length === 0) return;
  const run = () => {
    notices.dismiss("lists");
    for (const list of lost) putLists(view, { [list.view]: { [list.control]: list.text } });
  };
  const text = "That replaced what you had typed there. It is also kept under Earlier versions.";
  notices.show({ topic: "lists", tone: "note", text, button: { label: "Bring it back", run } });
}

function setView(project: Project, settings: Settings): void {
  const id = shownView(project)?.id;
  if (id !== undefined) guardLists(project, () => changeSettings(project.view, id, settings));
}

export async function runAction(project: Project, action: Action): Promise<void> {
  if (action.edit != null) reportRefusal(project, await applyEdit(project, action.edit));
  else if (action.open != null) openProject({ text: action.open }, "view");
  else if (action.download) saveDownload(action.download);
  else if (action.settings) setView(project, action.settings);
}
