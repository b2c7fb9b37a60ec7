/** Fetches the engine's files, each once. They stay at hand, so that restarting the worker needs no network. */

/** The build writes this list into the page. In the single file the addresses are `data:` URLs. */
type Listing = Record<string, { url: string; bytes: number }>;

const listing: Listing = JSON.parse(document.getElementById("engine-files")?.textContent ?? "{}");
const downloads = new Map<string, Promise<ArrayBuffer>>();
const receivedBytes = new Map<string, number>();
const listeners = new Set<() => void>();

/** The file as it is stored: compressed with gzip. */
export function file(name: string): Promise<ArrayBuffer> {
  let download = downloads.get(name);
  if (!download) {
    download = fetchWhole(name);
    downloads.set(name, download);
    download.catch(() => downloads.delete(name));
  }
  return download;
}

/** Fetches all the files, and reports the share of their bytes that has arrived. */
export async function fetchAll(names: string[], onProgress: (fraction: number) => void): Promise<void> {
  const sum = (bytesOf: (name: string) => number) => names.reduce((total, name) => total + bytesOf(name), 0);
  const report = () => onProgress(sum((name) => receivedBytes.get(name) ?? 0) / sum((name) => listing[name].bytes));
  listeners.add(report);
  try {
    await Promise.all(names.map(file));
  } finally {
    listeners.delete(report);
  }
}

/** What has been asked for so far, by address. */
export function fetchedFiles(): [url: string, content: Promise<ArrayBuffer>][] {
  return [...downloads].map(([name, content]) => [listing[name].url, content]);
}

async function fetchWhole(name: string): Promise<ArrayBuffer> {
  const { url, bytes } = listing[name];
  const response = await fetch(url);
  if (!response.ok || !response.body) throw new Error(`${name}: the server answered ${response.status}`);
  const reader = response.body.getReader();
  const content = new Uint8Array(bytes);
  let received = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    if (received + part.value.length <= bytes) content.set(part.value, received);
    received += part.value.length;
    receivedBytes.set(name, received);
    for (const listener of listeners) listener();
  }
  if (received !== bytes) throw new Error(`${name}: ${received} bytes arrived in place of ${bytes}`);
  return content.buffer;
}
