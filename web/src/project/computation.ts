/** Keeps the engine's result in step with the text of the open project, one computation at a time. */

import type { Text } from "@codemirror/state";
import { batch, effect, signal, untracked } from "@preact/signals";
import { messageOf } from "../basics/notices.ts";
import { Cancelled, engine } from "../engine/client.ts";
import { currentProject } from "./current.ts";
import { engineIsStarting, type Result, workerNumber } from "./outcome.ts";
import type { Project } from "./project.ts";

/** About what it costs to replace the worker, which is the only way to stop Python. */
const RESTART_MS = 2000;

/** How many edits and imports are waiting for the engine. */
export const errands = signal(0);

let typingTimer: number | undefined;
let patienceTimer: number | undefined;
let running: { text: Text; startedMs: number; done: Promise<void> } | null = null;
let lastDurationMs = 0;
let failures = 0;
/** What the worker holds. It runs ahead of the project's result when an answer came too late to be shown. */
let held: { project: Project; worker: number; result: Result | null } | null = null;

const isWanted = (project: Project, text: Text) => project.isOpen.peek() && project.text.doc.peek() === text;

async function compute(project: Project, wanted: Text): Promise<void> {
  const before = held?.project === project ? held : null;
  const { shown, problems, hints } = await engine.call("compute", { text: wanted.toString(), fresh: !before });
  const worker = workerNumber.peek();
  if (!shown && before?.result && before.worker !== worker) {
    // A new worker has never seen the last good text, which the map and the views go on showing.
    await engine.call("compute", { text: before.result.text.toString() });
  }
  const result = shown ? { text: wanted, shown } : (before?.result ?? null);
  held = { project, worker, result };
  if (!isWanted(project, wanted)) return;
  batch(() => {
    project.answer.value = { text: wanted, worker, problems, hints };
    project.result.value = result;
  });
}

async function attempt(project: Project, wanted: Text): Promise<void> {
  const startedMs = performance.now();
  const wasLoading = engineIsStarting.peek();
  try {
    await compute(project, wanted);
    failures = 0;
    lastDurationMs = wasLoading ? 0 : performance.now() - startedMs;
  } catch (error) {
    // The worker may have let go of the result that it held before this project's.
    if (held?.project !== project) held = null;
    // One more try covers a worker that died; a text that kills two is not tried again unasked.
    if (!(error instanceof Cancelled) && isWanted(project, wanted) && ++failures > 1) {
      project.halt.value = { cancelled: false, message: messageOf(error) };
    }
  }
}

function pump(): void {
  const project = currentProject.peek();
  const blocked = running || typingTimer !== undefined || errands.peek() > 0 || project.halt.peek();
  if (blocked || project.settled.peek() || !project.isOpen.peek()) return;
  const text = project.text.doc.peek();
  const done = attempt(project, text).then(() => {
    running = null;
    clearTimeout(patienceTimer);
    pump();
  });
  running = { text, startedMs: performance.now(), done };
}

/** Stops the running computation, unless waiting for its end is likely to be quicker than a new worker. */
function giveUpRunning(): void {
  clearTimeout(patienceTimer);
  const current = running;
  if (!current) return;
  if (engineIsStarting.peek()) {
    patienceTimer = window.setTimeout(() => {
      current.startedMs = performance.now();
      giveUpRunning();
    }, 200);
    return;
  }
  const remainingMs = lastDurationMs - (performance.now() - current.startedMs);
  patienceTimer = window.setTimeout(() => engine.cancel(), remainingMs > RESTART_MS ? 0 : remainingMs + RESTART_MS);
}

/** Computes the open project without waiting for a pause in typing. */
export function computeNow(): void {
  const { halt, text } = currentProject.peek();
  clearTimeout(typingTimer);
  typingTimer = undefined;
  failures = 0;
  halt.value = null;
  if (running && running.text !== text.doc.peek()) giveUpRunning();
  pump();
}

function computeAfterPause({ halt, text }: Project): void {
  clearTimeout(typingTimer);
  halt.value = null;
  const pauseMs = text.doc.peek().lines > 5000 ? 700 : 250;
  typingTimer = window.setTimeout(() => {
    performance.mark("typing-paused");
    computeNow();
  }, pauseMs);
}

export function cancel(): void {
  currentProject.peek().halt.value = { cancelled: true, message: "Cancelled." };
  engine.cancel();
}

/** Runs an edit or an import ahead of the computation that it is about to make pointless. */
export async function runErrand<Outcome>(errand: () => Promise<Outcome>): Promise<Outcome> {
  errands.value++;
  try {
    giveUpRunning();
    await running?.done;
    return await errand();
  } finally {
    errands.value--;
  }
}

effect(() => {
  void engine.generation.value;
  void errands.value;
  untracked(pump);
});

let followed: Project | null = null;

effect(() => {
  const project = currentProject.value;
  void project.text.doc.value;
  const isAnother = project !== followed;
  followed = project;
  if (isAnother) lastDurationMs = 0;
  untracked(() => (project.text.wasTyped && !isAnother ? computeAfterPause(project) : computeNow()));
});
