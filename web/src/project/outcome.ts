/** What the engine has made of one project's text. `computation.ts` fills it in. */

import type { Text } from "@codemirror/state";
import { computed, effect, type ReadonlySignal, signal } from "@preact/signals";
import { lasting } from "../basics/waiting.ts";
import { engine } from "../engine/client.ts";
import type { FormHints, Problem, Shown } from "../engine/protocol.ts";

/** A moment's lag behind a keystroke is not marked as out of date. */
const GRACE_MS = 600;

export interface Answer {
  text: Text;
  /** The number of the worker that gave it. */
  worker: number;
  problems: Problem[];
  hints: FormHints;
}

export interface Result {
  text: Text;
  shown: Shown;
}

/** Counts workers. Unlike `engine.generation` it goes up as soon as one is lost, not when the next has started. */
export const workerNumber = signal(0);
export const engineIsStarting = computed(() => engine.status.value.stage === "loading");
effect(() => {
  if (engineIsStarting.value) workerNumber.value = workerNumber.peek() + 1;
});

export function createOutcome(doc: ReadonlySignal<Text>) {
  const answer = signal<Answer | null>(null);
  const result = signal<Result | null>(null);
  const halt = signal<{ cancelled: boolean; message: string } | null>(null);
  const settled = computed(
    () => !halt.value && answer.value?.text === doc.value && answer.value.worker === workerNumber.value,
  );
  const upToDate = computed(() => result.value?.text === doc.value);
  const isBehind = computed(() => result.value !== null && !upToDate.value);
  const behindForLong = lasting(isBehind, GRACE_MS);
  return {
    /** The newest answer, and the last good result. They differ while the text has an error. */
    answer,
    result,
    /** Why nothing is being computed. The next edit, or `computeNow`, clears it. */
    halt,
    /** The engine has answered for the current text and still holds `result`, so maps and views may be asked for. */
    settled,
    upToDate,
    /** The current text is adjusted, and not just shown as a draft. Exports and the report need that. */
    isAdjusted: computed(() => upToDate.value && result.value?.shown.verdict.status !== "draft"),
    /** Whether to mark the result as out of date. */
    outOfDate: computed(() => isBehind.value && (settled.value || halt.value !== null || behindForLong.value)),
  };
}
