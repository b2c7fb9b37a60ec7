/** The one CodeMirror view. It shows the text of the open project, which owns that text and its undo history. */

import { defaultKeymap, historyKeymap } from "@codemirror/commands";
import { lintGutter } from "@codemirror/lint";
import { search, searchKeymap } from "@codemirror/search";
import { EditorState, type SelectionRange } from "@codemirror/state";
import {
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import { effect, untracked } from "@preact/signals";
import { currentProject } from "../project/current.ts";
import type { Project } from "../project/project.ts";
import { completion } from "./completion.ts";
import { markProblems } from "./diagnostics.ts";
import { highlighting } from "./highlighting.ts";
import { severalLines } from "./severalLines.ts";

/** Without the focus only the editor scrolls, so that a phone's page stays on the map. */
function scrollEditorAlone(view: EditorView, { head }: SelectionRange): boolean {
  if (view.hasFocus) return false;
  const scroller = view.scrollDOM;
  const { top, bottom } = view.lineBlockAt(head);
  if (top < scroller.scrollTop || bottom > scroller.scrollTop + scroller.clientHeight - 16) {
    scroller.scrollTop = top - scroller.clientHeight / 2;
  }
  return true;
}

const extensions = [
  lintGutter(),
  lineNumbers(),
  highlightActiveLine(),
  highlightActiveLineGutter(),
  highlightSpecialChars(),
  drawSelection(),
  EditorView.lineWrapping,
  EditorView.scrollHandler.of(scrollEditorAlone),
  search({ top: true }),
  highlighting,
  severalLines,
  keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
  EditorView.contentAttributes.of({ "aria-label": "Project text", tabindex: "0" }),
];

let shown = currentProject.peek();

export const editor = new EditorView({ dispatchTransactions: (transactions) => shown.text.apply(transactions) });

const showCursor = () => editor.dispatch({ effects: EditorView.scrollIntoView(editor.state.selection.main.head) });

// A message that appears below the text, or a phone's keyboard, must not hide the line being typed.
new ResizeObserver(() => editor.hasFocus && showCursor()).observe(editor.dom);

/** Returns what takes the project out of the editor again. */
function show(project: Project): () => void {
  shown = project;
  const isOpen = project.isOpen.peek();
  const writable = [EditorView.editable.of(isOpen), EditorState.readOnly.of(!isOpen)];
  const detach = project.text.attach(editor, [completion(project), extensions, writable]);
  editor.scrollDOM.scrollTo(0, 0);
  if (editor.state.selection.main.head > 0) showCursor();
  const stopMarking = effect(() => markProblems(project));
  // A link or the store may bring a selection, whose line only the first result can tell.
  const stopRevealing = effect(() => {
    if (project.result.value === null) return;
    if (project.text.state.selection.main.head === 0 && !editor.hasFocus) project.selection.revealInText(false);
    queueMicrotask(() => stopRevealing());
  });
  return () => {
    stopMarking();
    stopRevealing();
    detach();
  };
}

effect(() => {
  const project = currentProject.value;
  return untracked(() => show(project));
});
