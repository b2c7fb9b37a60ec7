/** The keys that work anywhere on the page. */

import { chooseFiles, saveProject } from "../files/projectFile.ts";
import { listenForDropAndPaste } from "../files/receiving.ts";
import { currentProject } from "../project/current.ts";
import { printReport, reportFrame } from "../report/ReportPanel.tsx";

/** The editor and the fields have an undo of their own, and nothing may change behind a dialog. */
function mayUndoText({ target }: KeyboardEvent): boolean {
  const isTyping = target instanceof Element && target.closest(".cm-editor, textarea, [type=text], [type=search]");
  return !isTyping && !document.querySelector("dialog[open]");
}

function commandOf(event: KeyboardEvent): (() => unknown) | null {
  const project = currentProject.peek();
  switch (event.key?.toLowerCase()) {
    case "s":
      return () => saveProject(project, event.shiftKey);
    case "o":
      return chooseFiles;
    case "p":
      return reportFrame.current ? () => printReport(project) : null;
    case "z":
      return mayUndoText(event) ? () => (event.shiftKey ? project.text.redo() : project.text.undo()) : null;
    case "y":
      return mayUndoText(event) ? () => project.text.redo() : null;
    default:
      return null;
  }
}

function onShortcut(event: KeyboardEvent): void {
  const command = (event.ctrlKey || event.metaKey) && !event.altKey ? commandOf(event) : null;
  if (!command) return;
  event.preventDefault();
  command();
}

/** For the page's window, and for that of the report's frame. */
export function listenIn(target: Window): void {
  target.addEventListener("keydown", onShortcut);
  listenForDropAndPaste(target);
}
