/** A file's bytes. They are read more than once, so that all of a file can inform its first row. */
export interface Source {
  readonly size: number;
  /** Up to `length` bytes, and fewer only at the end. */
  read(position: number, length: number): Buffer;
}

const chunkSize = 64 * 1024;

export function bufferSource(bytes: Buffer): Source {
  return {
    size: bytes.length,
    read: (position, length) => bytes.subarray(position, position + length),
  };
}

export function* chunksOf(source: Source): Generator<Buffer> {
  for (let position = 0; position < source.size; position += chunkSize) {
    yield source.read(position, chunkSize);
  }
}
