/** How one project text differs from another, and where a line of the one stands in the other. */

import type { ChangeDesc, Text, Transaction } from "@codemirror/state";
import { diffLines } from "diff";

/** Beyond so many changed lines, finding the unchanged ones among them takes too long for an edit. */
const MOST_CHANGED_LINES = 400;

interface Change {
  from: number;
  to: number;
  insert: string;
}

/** How many characters two texts share at their start, and how many of the others at their end. */
export function sharedEnds(before: string, after: string): { head: number; tail: number } {
  const shortest = Math.min(before.length, after.length);
  let head = 0;
  while (head < shortest && before[head] === after[head]) head++;
  let tail = 0;
  while (tail < shortest - head && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  return { head, tail };
}

function changedLines(before: string, after: string): Change[] {
  const parts = diffLines(before, after, { maxEditLength: MOST_CHANGED_LINES });
  if (!parts) return [{ from: 0, to: before.length, insert: after }];
  const changes: Change[] = [];
  let position = 0;
  for (const { added, removed, value } of parts) {
    const end = added ? position : position + value.length;
    if (added || removed) {
      if (changes.at(-1)?.to !== position) changes.push({ from: position, to: position, insert: "" });
      const change = changes[changes.length - 1];
      change.to = end;
      if (added) change.insert += value;
    }
    position = end;
  }
  return changes;
}

/** Small changes that leave the cursor, the marks and the selection on the lines that they were on. */
export function difference(before: string, after: string): Change[] {
  // Whole lines are compared: a new line that begins like the one below must not pass for a change within that one.
  const start = before.slice(0, sharedEnds(before, after).head).lastIndexOf("\n") + 1;
  const { tail } = sharedEnds(before.slice(start), after.slice(start));
  const nextBreak = before.indexOf("\n", before.length - tail);
  const rest = nextBreak < 0 ? 0 : before.length - nextBreak - 1;
  const old = before.slice(start, before.length - rest);
  return changedLines(old, after.slice(start, after.length - rest)).map(({ from, to, insert }) => {
    const ends = sharedEnds(old.slice(from, to), insert);
    const kept = insert.slice(ends.head, insert.length - ends.tail);
    return { from: start + from + ends.head, to: start + to - ends.tail, insert: kept };
  });
}

/** Each text leads to the one that was made from it, for as long as anything holds the earlier one. */
const successors = new WeakMap<Text, { text: Text; changes: ChangeDesc }>();

export function noteSuccession({ startState, newDoc, changes }: Transaction): void {
  successors.set(startState.doc, { text: newDoc, changes: changes.desc });
}

function changesBetween(earlier: Text, later: Text): ChangeDesc[] | null {
  const steps: ChangeDesc[] = [];
  for (let text = earlier; text !== later; ) {
    const next = successors.get(text);
    if (!next) return null;
    steps.push(next.changes);
    text = next.text;
  }
  return steps;
}

/** The number that a line of one text has in an earlier or later one; null if it is not there. */
export function sameLine(number: number, source: Text, target: Text): number | null {
  if (!(number >= 1 && number <= source.lines)) return null;
  if (source === target) return number;
  const backwards = () => changesBetween(target, source)?.map((changes) => changes.invertedDesc);
  const steps = changesBetween(source, target) ?? backwards()?.reverse();
  if (!steps) return null;
  const line = source.line(number);
  let [from, to] = [line.from + Math.max(0, line.text.search(/\S/)), line.to];
  for (const changes of steps) {
    [from, to] = [changes.mapPos(from, 1), changes.mapPos(to, -1)];
    if (to <= from && line.length > 0) return null;
  }
  return target.lineAt(from).number;
}
