import type { Packed } from "../engine/protocol.ts";

export type Numbers = Float64Array | Int32Array;

const unpacked = new WeakMap<Packed, Numbers>();

export function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

export function toBase64(bytes: Uint8Array): string {
  // Newer browsers do it themselves, many times faster.
  if ("toBase64" in bytes) return (bytes.toBase64 as () => string)();
  const chunk = 0x8000;
  let binary = "";
  for (let start = 0; start < bytes.length; start += chunk) {
    binary += String.fromCharCode(...bytes.subarray(start, start + chunk));
  }
  return btoa(binary);
}

/** Decodes on first use, so a table that is never looked at costs nothing. */
export function unpack(packed: Packed): Numbers {
  let numbers = unpacked.get(packed);
  if (!numbers) {
    const { buffer } = fromBase64(packed.bdata);
    numbers = packed.dtype === "f8" ? new Float64Array(buffer) : new Int32Array(buffer);
    unpacked.set(packed, numbers);
  }
  return numbers;
}

export function numberAt(packed: Packed, index: number): number {
  return unpack(packed)[index] ?? Number.NaN;
}
