/** One project's text, with its cursor and its undo history. It can be edited whether or not the editor shows it. */

import { history, isolateHistory, redo, redoDepth, undo, undoDepth } from "@codemirror/commands";
import {
  Annotation,
  Compartment,
  type EditorState,
  type Extension,
  type Text,
  Transaction,
  type TransactionSpec,
} from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { batch, computed, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import { difference, noteSuccession, sameLine } from "./changes.ts";
import { editorState, MOST_UNDO_STEPS } from "./undoHistory.ts";

/** Changes that share one, such as those of a drag, are one step of undo. */
export interface UndoGroup {
  startedAt?: number;
}

const continuesGroup = Annotation.define<boolean>();
const ofTheEditor = new Compartment();

const EXTENSIONS = [
  history({
    minDepth: MOST_UNDO_STEPS,
    joinToEvent: (transaction, adjacent) => adjacent || transaction.annotation(continuesGroup) === true,
  }),
  ofTheEditor.of([]),
];

export const isByUser = (transaction: Transaction): boolean => Boolean(transaction.annotation(Transaction.userEvent));

export const isUndoOrRedo = (transaction: Transaction): boolean =>
  transaction.isUserEvent("undo") || transaction.isUserEvent("redo");

/** The lines that a transaction has changed, as runs from a first to a last. */
export function changedRuns({ changes, newDoc }: Transaction): { first: number; last: number }[] {
  const runs: { first: number; last: number }[] = [];
  changes.iterChangedRanges((_from, _to, from, to) => {
    runs.push({ first: newDoc.lineAt(from).number, last: newDoc.lineAt(to).number });
  });
  return runs;
}

export class ProjectText {
  private readonly current: Signal<EditorState>;
  private readonly listeners: ((transaction: Transaction) => void)[] = [];
  private view: EditorView | null = null;

  /** The text is immutable, so identity tells whether an answer belongs to it: it is the project's revision. */
  readonly doc: ReadonlySignal<Text> = computed(() => this.current.value.doc);
  readonly cursorLine = computed(() => this.doc.value.lineAt(this.current.value.selection.main.head).number);
  readonly canUndo = computed(() => undoDepth(this.current.value) > 0);
  readonly canRedo = computed(() => redoDepth(this.current.value) > 0);
  /** Whether the last change came from the keyboard, so that more is likely to follow. */
  wasTyped = false;
  typedAtMs = Number.NEGATIVE_INFINITY;

  constructor(content: string, storedHistory: string | null) {
    this.current = signal(editorState(content, storedHistory, EXTENSIONS));
  }

  get state(): EditorState {
    return this.current.peek();
  }

  toString(): string {
    return this.state.doc.toString();
  }

  listen(listener: (transaction: Transaction) => void): void {
    this.listeners.push(listener);
  }

  /** Shows the text in the editor, until the returned function is called. */
  attach(view: EditorView, extensions: Extension): () => void {
    this.dispatch({ effects: ofTheEditor.reconfigure(extensions) });
    view.setState(this.state);
    this.view = view;
    return () => {
      this.view = null;
      this.dispatch({ effects: ofTheEditor.reconfigure([]) });
    };
  }

  dispatch(spec: TransactionSpec): void {
    this.apply([this.state.update(spec)]);
  }

  /** Every change passes here, the editor's too. */
  apply(transactions: readonly Transaction[]): void {
    batch(() => {
      for (const transaction of transactions) {
        this.current.value = transaction.state;
        if (transaction.docChanged) {
          noteSuccession(transaction);
          this.wasTyped = isByUser(transaction);
          if (this.wasTyped) this.typedAtMs = performance.now();
        }
        for (const listener of this.listeners) listener(transaction);
      }
      this.view?.update(transactions);
    });
    const undone = transactions.findLast(isUndoOrRedo);
    if (undone?.docChanged && undone.newDoc === this.state.doc) this.showChange(undone);
  }

  undo(): void {
    undo({ state: this.state, dispatch: (transaction) => this.apply([transaction]) });
  }

  redo(): void {
    redo({ state: this.state, dispatch: (transaction) => this.apply([transaction]) });
  }

  /** One step of undo. The cursor goes to `line`, if there is one. */
  replace(content: string, line: number | null = null, group?: UndoGroup): void {
    const before = this.toString();
    if (before === content) return;
    const annotations: Annotation<unknown>[] = [];
    if (group?.startedAt === undefined) annotations.push(isolateHistory.of(group ? "before" : "full"));
    if (group) {
      group.startedAt ??= Date.now();
      annotations.push(continuesGroup.of(true), Transaction.time.of(group.startedAt));
    }
    this.dispatch({ changes: difference(before, content), annotations });
    // Moving the cursor would end the group.
    if (line !== null && !group) this.revealLine(line);
  }

  /** Puts the cursor on a line. `source` is the text that the number was counted in, which may be an earlier one. */
  revealLine(number: number, focus = false, source: Text = this.state.doc): void {
    const now = sameLine(number, source, this.state.doc);
    if (now === null) return;
    const line = this.state.doc.line(now);
    const place = line.from + Math.max(0, line.text.search(/\S/));
    this.revealRange(place, place, focus);
  }

  revealRange(anchor: number, head: number, focus: boolean): void {
    if (focus) this.view?.focus();
    const effects = EditorView.scrollIntoView(anchor, { y: focus ? "center" : "nearest" });
    this.dispatch({ selection: { anchor, head }, effects });
  }

  /** Undo puts the cursor back where it was, which for the change of a button or a drag is somewhere else. */
  private showChange(transaction: Transaction): void {
    const runs = changedRuns(transaction);
    const line = this.cursorLine.peek();
    if (!runs.some(({ first, last }) => first <= line && line <= last)) this.revealLine(runs[0].first);
  }
}
