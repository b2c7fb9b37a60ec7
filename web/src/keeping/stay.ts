/** One project's stay in this tab: what the store has of it, and what it still lacks. */

import type { Transaction } from "@codemirror/state";
import { effect, type Signal, signal, untracked } from "@preact/signals";
import { areSameLists, type Lists, listsOf } from "../project/lists.ts";
import type { Project } from "../project/project.ts";
import { changedRuns } from "../project/text.ts";
import { storedForm } from "../project/undoHistory.ts";
import { captureView } from "../project/view.ts";
import { Checkpoints } from "./checkpoints.ts";
import { newId, type Origin, type Past, type ProjectRecord, VERSION } from "./records.ts";
import type { Write } from "./writing.ts";

const LAST_EDIT_CHARACTERS = 80;

/** How a project came to be that the store does not have yet. */
export interface Beginning {
  origin: Origin;
  archived?: Past;
}

function blankRecord({ origin, archived }: Beginning, stamp: string): ProjectRecord {
  const now = Date.now();
  const marks = { deletedAt: null, savedStamp: null, archivedStamp: archived ? stamp : null };
  const content = { title: "", fileName: null, lines: 0, lastEdit: "", view: {} };
  // A copy is made on purpose, so it must not be taken for one more opening of its original.
  const edited = origin === "copy" || archived !== undefined;
  return {
    version: VERSION,
    id: newId(),
    origin,
    usedAt: now,
    changedAt: now,
    edited,
    stamp,
    ...marks,
    ...content,
    ...archived,
  };
}

export class Stay {
  readonly project: Project;
  /** Begins the stamps of this stay, so that two stays of one project never pass for one. */
  readonly writer = newId();
  readonly record: Signal<ProjectRecord>;
  readonly checkpoints = new Checkpoints();
  /** The store no longer has the project at all. */
  readonly isGone = signal(false);
  /** The stamp of the stored text that this one grew from; null for a project not stored yet. */
  baseStamp: string | null;
  /** Counts changes of any kind, to tell whether a finished write is still the whole truth. */
  changes = 0;
  /** The size of the last write, which the next will resemble. */
  writtenCharacters = 0;
  private edits = 0;
  private lists: Lists;

  constructor(project: Project, source: ProjectRecord | Beginning, onChange: (stay: Stay, isEdit: boolean) => void) {
    this.project = project;
    const isNew = !("id" in source);
    this.record = signal(isNew ? blankRecord(source, `${this.writer}:0`) : source);
    this.baseStamp = isNew ? null : source.stamp;
    this.lists = listsOf(project.view.settings.peek());
    project.text.listen((transaction) => transaction.docChanged && this.noteTextEdit(transaction));
    let editsSeen = 0;
    effect(() => {
      const [doc, title, fileName] = [project.text.doc.value, project.title.value, project.fileName.value];
      const [view, isOpen] = [captureView(project.view), project.isOpen.value];
      untracked(() => {
        this.noteLists(listsOf(view.settings));
        this.update({ title, fileName, view, lines: doc.lines, ...(isOpen && { usedAt: Date.now() }) });
        this.changes++;
        const isEdit = this.edits > editsSeen;
        editsSeen = this.edits;
        onChange(this, isEdit);
      });
    });
  }

  get id(): string {
    return this.record.peek().id;
  }

  /** Whether it holds text or lists that the store has never had. */
  get isAhead(): boolean {
    return this.record.peek().stamp !== this.baseStamp;
  }

  /** What was only opened can be opened again, unless it was pasted. */
  get holdsUnwrittenWork(): boolean {
    const { edited, origin } = this.record.peek();
    return this.isAhead && (edited || origin === "pasted");
  }

  update(change: Partial<ProjectRecord>): void {
    this.record.value = { ...this.record.peek(), ...change };
  }

  toWrite(): Write {
    const write = { record: this.record.peek(), baseStamp: this.baseStamp };
    if (!this.isAhead) return write;
    const { text, history } = storedForm(this.project.text.state);
    this.writtenCharacters = text.length + history.length;
    return { ...write, text, past: { history, versions: this.checkpoints.pending() } };
  }

  /** The store may have chosen another id, and for a twin its stamp too. */
  noteWritten(write: Write, { id, origin, stamp, deletedAt, savedStamp, archivedStamp }: ProjectRecord): void {
    const isUnchanged = this.record.peek().stamp === write.record.stamp;
    this.update({ id, origin, deletedAt, savedStamp, archivedStamp, ...(isUnchanged && { stamp }) });
    this.baseStamp = stamp;
    this.isGone.value = false;
    this.checkpoints.forget(write.past?.versions ?? []);
  }

  /** Gives up its place in the store, so that its next write is that of a new project. */
  detach(): void {
    this.baseStamp = null;
    this.update({ id: newId(), stamp: `${this.writer}:${this.edits}`, savedStamp: null, archivedStamp: null });
  }

  private noteEdit(): void {
    this.update({ edited: true, stamp: `${this.writer}:${++this.edits}`, changedAt: Date.now() });
  }

  private noteTextEdit(transaction: Transaction): void {
    this.checkpoints.beforeEdit(transaction, this.lists);
    this.noteEdit();
    const [{ first, last }] = changedRuns(transaction);
    const lines = [first, Math.min(first + 1, last)].map((number) => transaction.newDoc.line(number).text.trim());
    const line = lines.findLast(Boolean);
    if (line) this.update({ lastEdit: line.slice(0, LAST_EDIT_CHARACTERS) });
  }

  private noteLists(lists: Lists): void {
    if (areSameLists(lists, this.lists)) return;
    this.checkpoints.beforeListEdit(this.project.text.doc.peek(), this.lists, lists);
    this.lists = lists;
    this.noteEdit();
  }
}
