/** The page's one way to Python. Importing this module starts the worker. */

import { type ReadonlySignal, signal } from "@preact/signals";
import type { Remote } from "comlink";
import { bugReport, type Fault } from "./bug-report.ts";
import { DownloadFailure, launch } from "./launch.ts";
import type { Calls } from "./protocol.ts";
import type { Outcome, WorkerApi } from "./worker.ts";

/** Its message is fit for users. */
export class EngineFailure extends Error {
  /** A text to copy into a bug report. Empty when the engine merely refused, which is no fault of the program. */
  readonly report: string;

  constructor(message: string, report = "") {
    super(message);
    this.report = report;
  }
}

export class Cancelled extends Error {}

export interface EngineStatus {
  stage: "loading" | "idle" | "working" | "failed";
  label: string;
  /** From 0 to 1 while downloading; otherwise null. */
  fraction: number | null;
  /** At the stage "failed": a text to copy into a bug report. */
  report?: string;
}

const NOT_DOWNLOADED = "Python could not be downloaded. Check the connection, then reload the page.";
const NOT_STARTED = "Python could not start. Close other tabs and reload, or use a current Chrome, Edge or Firefox.";
const STOPPED = "The computation stopped unexpectedly, perhaps for lack of memory. Your text is unchanged.";

/** A project that breaks every worker must not restart them for ever. */
const RESTARTS_IN_A_ROW = 2;

/** One worker's life. */
interface Session {
  stopper: AbortController;
  remote: Promise<Remote<WorkerApi>>;
  started: boolean;
  /** The unanswered calls, oldest first. */
  waiting: Set<{ name: string; reject(reason: Error): void }>;
}

const status = signal<EngineStatus>({ stage: "loading", label: "Downloading Python", fraction: 0 });
const generation = signal(0);
const lastFault = signal<EngineFailure | null>(null);
let deathsInARow = 0;
let current: Session | null = begin(false);

function show(stage: EngineStatus["stage"], label: string, fraction: number | null = null): void {
  status.value = { stage, label, fraction };
}

function showActivity(session: Session): void {
  if (session !== current || !session.started) return;
  if (session.waiting.size === 0) show("idle", "");
  else if (status.peek().stage !== "working") show("working", "Computing");
}

function begin(isReplacement: boolean): Session {
  if (isReplacement) show("loading", "Starting Python");
  const stopper = new AbortController();
  const remote = launch({
    stop: stopper.signal,
    onProgress(label, fraction) {
      if (session !== current) return;
      if (!session.started) show("loading", label, fraction);
      else if (session.waiting.size > 0) show("working", label);
    },
    onDeath: (cause) => fail(session, cause),
  });
  const session: Session = { stopper, remote, started: false, waiting: new Set() };
  remote.then(
    () => {
      session.started = true;
      showActivity(session);
      if (isReplacement && session === current) generation.value++;
    },
    (cause) => fail(session, cause),
  );
  return session;
}

function end(session: Session, reason: Error): void {
  current = null;
  session.stopper.abort();
  for (const { reject } of session.waiting) reject(reason);
}

function logged(fault: Fault): EngineFailure {
  const report = bugReport(fault);
  console.error(report);
  lastFault.value = new EngineFailure(fault.message, report);
  return lastFault.value;
}

function fail(session: Session, cause: unknown): void {
  if (session !== current) return;
  const message = session.started ? STOPPED : cause instanceof DownloadFailure ? NOT_DOWNLOADED : NOT_STARTED;
  const [oldest] = session.waiting;
  const failure = logged({ message, call: session.started ? oldest?.name : "start", cause });
  end(session, failure);
  if (session.started && ++deathsInARow <= RESTARTS_IN_A_ROW) current = begin(true);
  else status.value = { stage: "failed", label: message, fraction: null, report: failure.report };
}

/** Rejects with EngineFailure or Cancelled. After the stage "failed", a call tries a fresh worker. */
function call<K extends keyof Calls>(name: K, argument: Calls[K][0]): Promise<Calls[K][1]> {
  current ??= begin(true);
  const session = current;
  return new Promise((resolve, reject) => {
    const argumentJson = JSON.stringify(argument);
    const unanswered = { name, reject };
    session.waiting.add(unanswered);
    showActivity(session);
    session.remote
      .then((remote): Promise<Outcome> => remote.call(name, argumentJson))
      .then(
        (reply) => {
          if (name === "compute") deathsInARow = 0;
          session.waiting.delete(unanswered);
          if ("answer" in reply) resolve(reply.answer as Calls[K][1]);
          else if (reply.traceback) reject(logged({ message: reply.failure, call: name, cause: reply.traceback }));
          else reject(new EngineFailure(reply.failure));
          showActivity(session);
        },
        (cause) => fail(session, cause),
      );
  });
}

/** Python can be interrupted only through shared memory, which needs special headers, so the worker is replaced. */
function cancel(): void {
  if (current) end(current, new Cancelled("Cancelled"));
  current = begin(true);
}

export const engine = {
  call,
  cancel,
  status: status as ReadonlySignal<EngineStatus>,
  /** Goes up when a fresh worker has replaced a dead or cancelled one. It knows nothing of earlier calls. */
  generation: generation as ReadonlySignal<number>,
  /** The newest failure that has a text for a bug report. */
  lastFault: lastFault as ReadonlySignal<EngineFailure | null>,
};
