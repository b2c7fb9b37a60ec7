/** Underlines the lines that have a problem. */

import { type Diagnostic, diagnosticCount, setDiagnostics } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import { untracked } from "@preact/signals";
import type { Problem } from "../engine/protocol.ts";
import type { Project } from "../project/project.ts";

const MOST_MARKED_PROBLEMS = 500;

function diagnose(doc: Text, { line: number, source, severity, message }: Problem): Diagnostic[] {
  if (number === null || source !== null || number < 1 || number > doc.lines) return [];
  const line = doc.line(number);
  const from = line.from + Math.max(0, line.text.search(/\S/));
  return [{ from, to: line.to, severity: severity === "note" ? "info" : severity, message }];
}

export function markProblems({ answer, text }: Project): void {
  const { state } = text;
  if (answer.value?.text !== state.doc) return;
  const marks = answer.value.problems.slice(0, MOST_MARKED_PROBLEMS).flatMap((problem) => diagnose(state.doc, problem));
  if (marks.length + diagnosticCount(state) > 0) untracked(() => text.dispatch(setDiagnostics(state, marks)));
}
