/** What the verdict's line says about a project. */

import { engine } from "../engine/client.ts";
import { computeNow } from "../project/computation.ts";
import type { Project } from "../project/project.ts";
import { sheetsOf } from "../tables/sheets.ts";
import type { IconName } from "../widgets/Icon.tsx";

const ICONS = {
  passed: "passed",
  doubtful: "doubtful",
  failed: "warning",
  unchecked: "note",
  draft: "waiting",
} as const;

interface Statement {
  tone: IconName | "waiting";
  text: string;
  /** The end of the text, which folding must leave in view. */
  closing?: string;
  button?: { label: string; run: () => void };
}

export function statement(project: Project): Statement {
  const { answer, result, halt, outOfDate } = project;
  const { stage, label } = engine.status.value;
  const outdated = outOfDate.value ? " What is shown is out of date." : "";
  const showProblems = () => sheetsOf(project).show("problems");
  if (stage === "failed")
    return { tone: "error", text: label + outdated, button: { label: "Try again", run: computeNow } };
  if (halt.value) {
    const { cancelled, message } = halt.value;
    return {
      tone: cancelled ? "note" : "error",
      text: message + outdated,
      button: { label: "Compute again", run: computeNow },
    };
  }
  if (answer.value && answer.value.text !== result.value?.text) {
    const faults = answer.value.problems.filter(({ severity }) => severity === "error");
    if (faults.length === 0) return { tone: "waiting", text: `No result yet: the project is empty.${outdated}` };
    const errors = faults.filter(({ line }) => line !== null).length;
    const cause =
      errors === 0
        ? "the network cannot be adjusted as it stands"
        : `the text has ${errors === 1 ? "an error" : `${errors} errors`}`;
    const text = result.value ? `Out of date: ${cause}. This is the last good result.` : `No result: ${cause}.`;
    return { tone: "error", text, ...(result.value && { button: { label: "Show problems", run: showProblems } }) };
  }
  if (!result.value) return { tone: "waiting", text: "No result yet." };
  if (outOfDate.value) return { tone: "waiting", text: "Out of date: the new text is being computed." };
  const { status, text, closing } = result.value.shown.verdict;
  return {
    tone: ICONS[status],
    text,
    closing,
    ...(status === "draft" && { button: { label: "What is missing?", run: showProblems } }),
  };
}
