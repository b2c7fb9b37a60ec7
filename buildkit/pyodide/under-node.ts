/** What starting Pyodide takes under Node, for the build and the tests. */

import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { PyodideAPI } from "pyodide";
import { type FileSource, startPython } from "../../web/src/engine/python.ts";

/** Left to itself, Pyodide reads its folder off a stack trace, and fails on a name such as "neupunkt-main (1)". */
export const indexURL = dirname(fileURLToPath(import.meta.resolve("pyodide")));

/** Starts the runtime that ships, the way the worker does, from a folder that holds the engine's files. */
export async function startFrom(folder: string): Promise<{ pyodide: PyodideAPI; source: FileSource }> {
  const source: FileSource = async (name) => new Uint8Array(readFileSync(join(folder, name))).buffer;
  return { pyodide: await startPython(source, { indexURL }), source };
}
