import { toBase64 } from "../basics/packed.ts";
import type { Upload } from "../engine/protocol.ts";
import { wordsOf } from "../project/words.ts";

const MOST_MEGABYTES = 100;

/** Throws before anything is read. */
export function checkSize(files: File[]): void {
  const megabytes = files.reduce((sum, file) => sum + file.size, 0) / 1e6;
  if (megabytes <= MOST_MEGABYTES) return;
  const subject = files.length === 1 ? `${files[0].name} has` : "Together these files have";
  throw new Error(
    `${subject} ${Math.ceil(megabytes)} MB, and the page reads at most ${MOST_MEGABYTES} MB. ` +
      "Check that it is the right file, or split the job.",
  );
}

export async function readBytes(file: File): Promise<Uint8Array> {
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    throw new Error(`${file.name} could not be read. If it is a folder, choose the files inside it.`);
  }
}

export async function readUpload(file: File): Promise<Upload> {
  return { name: file.name, base64: toBase64(await readBytes(file)) };
}

/** Text in UTF-8, or in UTF-16 with its mark; null for anything else. */
function decodeUnicode(bytes: Uint8Array): string | null {
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[String(bytes.subarray(0, 2))] ?? "utf-8";
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return text.includes("\0") ? null : text;
  } catch {
    return null;
  }
}

export function decodeText(bytes: Uint8Array): string {
  return decodeUnicode(bytes) ?? new TextDecoder("windows-1252").decode(bytes);
}

export async function readText(file: File): Promise<string> {
  checkSize([file]);
  const text = decodeText(await readBytes(file));
  if (text.includes("\0")) throw new Error(`${file.name} is not a text file. Save it as CSV, or paste its cells.`);
  return text;
}

/**
 * The text of a project file, which opens as it is, errors and all: saved work must open however far it had got.
 * Null for a file that the engine has to convert or refuse.
 */
export async function readProjectText(file: File): Promise<string | null> {
  const text = /\.npt$/i.test(file.name) ? decodeUnicode(await readBytes(file)) : null;
  return text !== null && looksLikeProject(text) ? text : null;
}

/** Whether any of the first lines begins as a line of the project text does. */
export function looksLikeProject(text: string): boolean {
  const lines = text.slice(0, 20_000).split(/[\r\n]+/);
  return !text.trimStart().startsWith("<") && lines.some((line) => wordsOf(line)[0]?.kind === "keyword");
}
