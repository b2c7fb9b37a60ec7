/**
 * Compiles Python with Pyodide's own interpreter, since bytecode belongs to one Python version.
 * Arguments: a JSON file of [path, source, optimisation level] entries; the JSON file to write, a list of .pyc files in
 * base64; and optionally a precompiled standard library, which starts sooner.
 */

import { readFileSync, writeFileSync } from "node:fs";
import { loadPyodide } from "pyodide";
import { indexURL } from "./under-node.ts";

const [input, output, stdLibURL] = process.argv.slice(2);
// No source is shipped, so a traceback could not use the columns of each instruction. Lines stay.
const pyodide = await loadPyodide({ indexURL, stdLibURL, env: { PYTHONNODEBUGRANGES: "1" } });
pyodide.runPython(readFileSync(new URL("compile.py", import.meta.url), "utf8"));
const compileAll = pyodide.globals.get("compile_all");
try {
  writeFileSync(output, compileAll(readFileSync(input, "utf8")));
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
