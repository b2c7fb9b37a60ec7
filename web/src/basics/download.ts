import type { Download } from "../engine/protocol.ts";
import { fromBase64 } from "./packed.ts";

export function saveFile(name: string, type: string, content: BlobPart): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function saveDownload({ name, mime, base64 }: Download): void {
  saveFile(name, mime, fromBase64(base64));
}
