/** Decides when a project's state is worth keeping as an earlier version. */

import type { Text, Transaction } from "@codemirror/state";
import { sharedEnds } from "../project/changes.ts";
import { eachList, type Lists } from "../project/lists.ts";
import { isUndoOrRedo } from "../project/text.ts";
import { newId, type Version } from "./records.ts";
import type { NewVersion } from "./versions.ts";

const PACE_MS = 2 * 60_000;
/** About a line. Less is a correction, and Undo has it. */
const LEAST_REMOVAL = 20;
const LEAST_LIST_REMOVAL = 3;

type Checkpoint = Omit<NewVersion, "text"> & { doc: Text };

export class Checkpoints {
  /** Those that the store does not have yet. */
  private waiting: Checkpoint[] = [];
  private lastAt: number | null = null;
  private isUndoing = false;
  private isRestoring = false;

  beforeEdit(transaction: Transaction, lists: Lists): void {
    let removed = 0;
    transaction.changes.iterChangedRanges((from, to) => {
      removed += to - from;
    });
    // Typing after an undo drops the steps that could be redone, and with them the only trace of what they held.
    const startsUndoing = isUndoOrRedo(transaction) && !this.isUndoing;
    this.isUndoing = isUndoOrRedo(transaction);
    const isRemoval = removed >= LEAST_REMOVAL && !this.isUndoing;
    this.consider(startsUndoing ? "undo" : isRemoval ? "removal" : null, removed, transaction.startState.doc, lists);
  }

  /** Lists have no undo that outlives their field, so all but the smallest removal counts. */
  beforeListEdit(doc: Text, before: Lists, after: Lists): void {
    let removed = 0;
    for (const { view, control, text } of eachList(before)) {
      const { head, tail } = sharedEnds(text, after[view]?.[control] ?? "");
      removed += text.length - head - tail;
    }
    this.consider(removed >= LEAST_LIST_REMOVAL ? "lists" : null, removed, doc, before);
  }

  /** Text and lists change one after the other, and the state between them is no version. */
  aroundRestoring(doc: Text, lists: Lists, restore: () => void): void {
    this.consider("restore", 0, doc, lists);
    this.isRestoring = true;
    restore();
    this.isRestoring = false;
  }

  pending(): NewVersion[] {
    return this.waiting.map(({ doc, ...checkpoint }) => ({ ...checkpoint, text: doc.toString() }));
  }

  forget(written: NewVersion[]): void {
    this.waiting = this.waiting.filter(({ id }) => !written.some((version) => version.id === id));
  }

  private consider(urgent: Version["reason"] | null, removed: number, doc: Text, lists: Lists): void {
    const routine = this.lastAt === null ? "first" : Date.now() - this.lastAt > PACE_MS ? "editing" : null;
    const reason = urgent ?? routine;
    if (reason === null || this.isRestoring) return;
    // No two share a time, so that they keep their order.
    this.lastAt = Math.max(Date.now(), (this.lastAt ?? 0) + 1);
    this.waiting.push({ id: newId(), at: this.lastAt, reason, removed, doc, lists });
  }
}
