/** Opens the archives that the build writes. */

export function gunzip(compressed: ArrayBuffer): ReadableStream<Uint8Array<ArrayBuffer>> {
  const whole = new ReadableStream<BufferSource>({
    start(stream) {
      stream.enqueue(new Uint8Array(compressed));
      stream.close();
    },
  });
  return whole.pipeThrough(new DecompressionStream("gzip"));
}

const BLOCK_BYTES = 512;

/** The paths and contents of a tar archive that holds only plain files. */
export function* tarEntries(tar: Uint8Array): Generator<[path: string, content: Uint8Array]> {
  const decoder = new TextDecoder();
  const field = (start: number, length: number) => decoder.decode(tar.subarray(start, start + length)).split("\0")[0];
  for (let header = 0; tar[header]; ) {
    const start = header + BLOCK_BYTES;
    const size = Number.parseInt(field(header + 124, 12), 8);
    const [name, folder] = [field(header, 100), field(header + 345, 155)];
    yield [folder ? `${folder}/${name}` : name, tar.subarray(start, start + size)];
    header = start + Math.ceil(size / BLOCK_BYTES) * BLOCK_BYTES;
  }
}
