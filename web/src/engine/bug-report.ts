/** The text that a user can copy into a bug report. */

/** From the build, so that they are known also when Python never starts. */
declare const VERSIONS: { neupunkt: string; pyodide: string; numpy: string };

export interface Fault {
  /** What the user is told. */
  message: string;
  /** The call that was being answered, if any. Never its argument, which holds the project. */
  call?: string;
  /** Python's traceback, or whatever JavaScript threw. */
  cause: unknown;
}

/** An address in a stack trace, without the line and column that follow it. */
const ADDRESS = /\b(?:blob|data|file|https?):\S+?(?=(?::\d+)*\)?(?:\s|$))/g;

export function bugReport({ message, call, cause }: Fault): string {
  const release = document.querySelector<HTMLMetaElement>("meta[name=neupunkt-release]")?.content;
  return [
    `Neupunkt ${VERSIONS.neupunkt} (${release ? `site ${release}` : "single file"})`,
    `Pyodide ${VERSIONS.pyodide}, numpy ${VERSIONS.numpy}`,
    `Browser: ${navigator.userAgent}`,
    `Call: ${call ?? "none"}`,
    `Message: ${message}`,
    "",
    tracebackOf(cause).replace(ADDRESS, fileName).trimEnd(),
  ].join("\n");
}

function tracebackOf(cause: unknown): string {
  if (!(cause instanceof Error)) return String(cause);
  const stack = cause.stack ?? "";
  // Only Chromium's stack repeats the message.
  const trace = stack.includes(cause.message) ? stack : `${cause}\n${stack}`;
  return cause.cause === undefined ? trace : `${trace}\nCaused by: ${tracebackOf(cause.cause)}`;
}

/** A whole address may hold the user's folders, a link with the project in it, or all of the worker's code. */
function fileName(address: string): string {
  return /^(blob|data):/.test(address) ? "worker.js" : address.replace(/[?#].*/, "").replace(/.*\//, "");
}
