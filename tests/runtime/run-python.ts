/** Runs a Python script on the runtime that ships, started the way the worker starts it. Its argument is a Job. */

import { readFileSync } from "node:fs";
import { startFrom } from "../../buildkit/pyodide/under-node.ts";
import { installOptional } from "../../web/src/engine/python.ts";

interface Job {
  engineFolder: string;
  /** Folders of this computer, by the path that Python sees them at. */
  mounts: Record<string, string>;
  optionalPackages: string[];
  /** The value of its last expression is the exit status. */
  script: string;
}

const job: Job = JSON.parse(readFileSync(process.argv[2], "utf8"));
const { pyodide, source } = await startFrom(job.engineFolder);
for (const [inside, outside] of Object.entries(job.mounts)) pyodide.mountNodeFS(inside, outside);
try {
  for (const name of job.optionalPackages) await installOptional(pyodide, source, name);
  process.exitCode = pyodide.runPython(job.script) ?? 0;
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
