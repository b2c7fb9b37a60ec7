/** Starts one worker and watches over it. */

import { proxy, type Remote, wrap } from "comlink";
import { gunzip } from "./archive.ts";
import { fetchAll, file } from "./files.ts";
import type { WorkerApi } from "./worker.ts";

const START_FILES = ["worker.js", "pyodide.asm.wasm", "python_stdlib.zip", "numpy.tar", "neupunkt.tar"];

export class DownloadFailure extends Error {}

export interface Watcher {
  /** Ends the worker, at whatever stage it is. */
  stop: AbortSignal;
  onProgress(label: string, fraction: number | null): void;
  onDeath(cause: unknown): void;
}

let workerUrl: string | undefined;

export async function launch(watcher: Watcher): Promise<Remote<WorkerApi>> {
  const downloading = fetchAll(START_FILES, (fraction) => watcher.onProgress("Downloading Python", fraction)).then(
    () => watcher.onProgress("Starting Python", null),
    (cause) => Promise.reject(new DownloadFailure("download", { cause })),
  );
  // Python starts on the first files while the others still arrive.
  const [, remote] = await Promise.all([downloading, startWorker(watcher)]);
  return remote;
}

async function startWorker({ stop, onProgress, onDeath }: Watcher): Promise<Remote<WorkerApi>> {
  workerUrl ??= await localUrl(await file("worker.js"));
  stop.throwIfAborted();
  const worker = new Worker(workerUrl, { type: "module", name: "neupunkt-engine" });
  stop.addEventListener("abort", () => worker.terminate());
  worker.addEventListener("error", (event) => {
    event.preventDefault();
    // A worker whose code could not be loaded gives a bare event.
    onDeath(event.message ? `${event.message}\n    at worker.js:${event.lineno}:${event.colno}` : "No worker started.");
  });
  const remote = wrap<WorkerApi>(worker);
  await remote.start(proxy({ file, progress: (label: string) => onProgress(label, null) }));
  // Locks exist only on secure origins. Elsewhere the error event and Cancel remain.
  const lock = `neupunkt-engine-${Math.random()}`;
  remote
    .holdLock(lock)
    .then(() => navigator.locks.request(lock, () => onDeath("The worker ended.")))
    .catch(() => {});
  return remote;
}

/** A worker from a local URL inherits the page's content security policy; one from the server would not. */
async function localUrl(compressedCode: ArrayBuffer): Promise<string> {
  const code = new Blob([await new Response(gunzip(compressedCode)).arrayBuffer()], { type: "text/javascript" });
  if (location.protocol !== "file:") return URL.createObjectURL(code);
  // From file://, Chromium refuses a module worker with a blob: URL.
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(code);
  });
}
