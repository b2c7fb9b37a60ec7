/**
 * The link, a stored format: `#v1.` and then base64url of gzip of the UTF-8 JSON `{"text": ..., "view": ...}`.
 * Gzip ends on a checksum and the length, which is how a cut or changed link is told from a shorter project.
 */

import { gzipSync } from "fflate";
import { fromBase64, toBase64 } from "../basics/packed.ts";
import { isRecord } from "../basics/shapes.ts";
import type { ViewState } from "../project/view.ts";

const VERSION = 1;
export const MOST_UNPACKED_BYTES = 20_000_000;

const DAMAGED = "This link is cut or damaged, so it was not opened. Ask for it again, or for the project as a file.";
const TOO_LARGE = `This link unpacks to more than ${MOST_UNPACKED_BYTES / 1e6} MB, so it was not opened. Ask for the file.`;

export interface Linked {
  text: string;
  /** Unchecked: it comes from a stranger. */
  view: unknown;
}

/** Its message is fit for users. */
class LinkError extends Error {}

/** Null when the project is too large for any link. It is synchronous, so the address is the link at the click. */
export function encodeLink(text: string, view: ViewState): string | null {
  const bytes = new TextEncoder().encode(JSON.stringify({ text, view }));
  if (bytes.length > MOST_UNPACKED_BYTES) return null;
  const base64 = toBase64(gzipSync(bytes, { level: bytes.length < 1e6 ? 9 : 3, mtime: 0 }));
  return `#v${VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** The fragment of a pasted link, which mail may have wrapped in lines or brackets; null for other text. */
export function fragmentOf(pasted: string): string | null {
  const found = /^\s*<?(?:(?:https?|file):\S*?)?(#v\d+\.[^>]*)>?\s*$/.exec(pasted)?.[1];
  return found?.replace(/\s/g, "") ?? null;
}

export function isLink(fragment: string): boolean {
  return /^#v(\d|$)/.test(fragment);
}

async function unzip(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  // Fed in small pieces, since the browser unpacks each piece whole before we can count it.
  const pieceBytes = 1024;
  let start = 0;
  const pieces = new ReadableStream<BufferSource>({
    pull(controller) {
      if (start < bytes.length) controller.enqueue(bytes.subarray(start, start + pieceBytes));
      else controller.close();
      start += pieceBytes;
    },
  });
  const reader = pieces.pipeThrough(new DecompressionStream("gzip")).getReader();
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let json = "";
  let size = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    size += part.value.length;
    if (size > MOST_UNPACKED_BYTES) {
      await reader.cancel();
      throw new LinkError(TOO_LARGE);
    }
    json += decoder.decode(part.value, { stream: true });
  }
  return json + decoder.decode();
}

/** Rejects with a message for users. */
export async function decodeLink(fragment: string): Promise<Linked> {
  const version = Number(/^#v(\d+)\./.exec(fragment)?.[1]);
  if (version > VERSION) {
    throw new LinkError(`This link was made by a newer Neupunkt (link version ${version}). Update the app to open it.`);
  }
  try {
    // A sentence's full stop or bracket often sticks to the end of a link.
    const payload = /^#v1\.([\w-]+)[.,;:!?)\]]*$/.exec(fragment)?.[1] ?? "";
    const content: unknown = JSON.parse(await unzip(fromBase64(payload.replaceAll("-", "+").replaceAll("_", "/"))));
    if (isRecord(content) && typeof content.text === "string") return { text: content.text, view: content.view };
  } catch (error) {
    if (error instanceof LinkError) throw error;
  }
  throw new LinkError(DAMAGED);
}
