/** The archive of all projects, a stored format: a zip of project files, and a list of what those cannot hold. */

import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { isNumber, recordOf } from "../basics/shapes.ts";
import { ORIGINS, type ProjectRecord } from "../keeping/records.ts";
import { fileStem } from "../project/title.ts";
import { decodeText } from "./reading.ts";

const VERSION = 1;
const LIST = "neupunkt-archive.json";
const MOST_UNPACKED_BYTES = 500_000_000;

export interface Archived extends Pick<ProjectRecord, "fileName" | "origin" | "usedAt" | "changedAt" | "lastEdit"> {
  text: string;
  /** Unchecked: it may come from a stranger. */
  view: unknown;
}

export function packArchive(projects: (Archived & { title: string })[]): Uint8Array<ArrayBuffer> {
  const files: Record<string, Uint8Array> = {};
  const entries = projects.map(({ title, text, fileName, origin, usedAt, changedAt, lastEdit, view }) => {
    let file = `${fileStem(title)}.npt`;
    for (let count = 2; file in files; count++) file = `${fileStem(title)}-${count}.npt`;
    files[file] = strToU8(text);
    return { file, fileName, origin, usedAt, changedAt, lastEdit, view };
  });
  files[LIST] = strToU8(JSON.stringify({ version: VERSION, projects: entries }, null, 1));
  return zipSync(files) as Uint8Array<ArrayBuffer>;
}

const baseName = (path: string): string => path.replace(/.*[/\\]/, "").normalize();

/** Unpacking and packing again may have put all into a folder, and macOS adds hidden files of the same names. */
function unzip(bytes: Uint8Array, name: string): [path: string, content: Uint8Array][] {
  let total = 0;
  let files: Record<string, Uint8Array>;
  try {
    files = unzipSync(bytes, {
      filter({ name: path, originalSize }) {
        const isWanted = /^[^.].*\.npt$/i.test(baseName(path)) || baseName(path) === LIST;
        if (isWanted) total += originalSize;
        return isWanted && total <= MOST_UNPACKED_BYTES;
      },
    });
  } catch {
    throw new Error(`${name} is cut or damaged, so it was not opened. Try another copy of it.`);
  }
  if (total <= MOST_UNPACKED_BYTES) return Object.entries(files);
  throw new Error(
    `${name} unpacks to more than ${MOST_UNPACKED_BYTES / 1e6} MB. Unpack it, and open its projects singly.`,
  );
}

function entriesOf(list: Uint8Array | undefined, name: string): Record<string, unknown>[] {
  if (!list) return [];
  const remedy = "Unpack it, and open its projects singly.";
  let content: Record<string, unknown>;
  try {
    content = recordOf(JSON.parse(strFromU8(list)));
  } catch {
    throw new Error(`The list of projects in ${name} is damaged. ${remedy}`);
  }
  if (Number(content.version) > VERSION)
    throw new Error(`${name} was made by a newer Neupunkt. Update the app to open it.`);
  return Array.isArray(content.projects) ? content.projects.map(recordOf) : [];
}

/** Every project file in it, whether or not the list names it. Throws with a message for users. */
export function unpackArchive(bytes: Uint8Array, name: string): Archived[] {
  const files = unzip(bytes, name);
  const entries = entriesOf(files.find(([path]) => baseName(path) === LIST)?.[1], name);
  return files
    .filter(([path]) => baseName(path) !== LIST)
    .map(([path, content]) => {
      const entry = entries.find(({ file }) => file === baseName(path));
      const { fileName, origin, usedAt, changedAt, lastEdit, view } = entry ?? { fileName: baseName(path) };
      const timeOf = (value: unknown) => (isNumber(value) && value >= 0 ? Math.min(value, Date.now()) : Date.now());
      return {
        text: decodeText(content),
        fileName: typeof fileName === "string" ? fileName : null,
        origin: ORIGINS.find((known) => known === origin) ?? "file",
        usedAt: timeOf(usedAt),
        changedAt: timeOf(changedAt),
        lastEdit: typeof lastEdit === "string" ? lastEdit : "",
        view,
      };
    });
}
