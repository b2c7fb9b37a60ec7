/** Changes to a project's text that the engine works out. */

import { messageOf, pageProblem } from "../basics/notices.ts";
import { Cancelled, engine } from "../engine/client.ts";
import type { Edit, Problem } from "../engine/protocol.ts";
import { runErrand } from "./computation.ts";
import type { Project } from "./project.ts";
import type { UndoGroup } from "./text.ts";

/** One step of undo. Returns null, or the problems that forbade the change. */
export function applyEdit({ text }: Project, edit: Edit, group?: UndoGroup): Promise<Problem[] | null> {
  const before = text.doc.peek();
  return runErrand(async () => {
    try {
      const edited = await engine.call("edit", { text: before.toString(), edit });
      if (edited.text === null) return edited.problems;
      if (text.doc.peek() !== before)
        return [pageProblem("The text changed meanwhile, so nothing was done. Try again.")];
      text.replace(edited.text, edited.line, group);
      return null;
    } catch (error) {
      return [pageProblem(error instanceof Cancelled ? "Cancelled." : messageOf(error))];
    }
  });
}

export function reportRefusal({ notices }: Project, problems: Problem[] | null): void {
  if (problems) notices.show({ topic: "action", tone: "error", text: "The text was not changed.", problems });
}
