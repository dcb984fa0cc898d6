/** Where bytes that have not been loaded are. */
export interface StoredBytes {
  readonly object: string;
  readonly id: string;
  readonly attribute: string;
}

/** Bytes that a visit has kept from an earlier request. */
export interface KeptBytes {
  readonly digest: string;
}

/** What a blob attribute's own slot holds. Its bytes never change. */
export class BlobContent {
  /** Whether a program has taken it out of its object, and so may read it after the row changes. */
  taken = false;

  constructor(
    readonly size: number,
    public bytes: Buffer | StoredBytes | KeptBytes,
  ) {}
}

/** A blob as a value: the content, with the details that an assignment carries along. */
export class Blob {
  constructor(
    readonly content: BlobContent,
    readonly name: string | null,
    readonly mediaType: string | null,
  ) {}
}

export function blobOf(
  bytes: Buffer,
  name: string | null = null,
  mediaType: string | null = null,
): Blob {
  return new Blob(new BlobContent(bytes.length, bytes), name, mediaType);
}

/** Accepts either alphabet, and line breaks. Node's own decoder passes over anything. */
export function parseBase64(text: string): Buffer | null {
  const compact = text.replace(/\s+/g, '').replace(/={1,2}$/, '');
  return /[^\w+/-]/.test(compact) || compact.length % 4 === 1
    ? null
    : Buffer.from(compact, 'base64');
}

/** Bytes that are still in the database equal only themselves: `==` cannot wait for them. */
export function sameBlob(a: Blob | null, b: Blob | null): boolean {
  const [first, second] = [a?.content.bytes, b?.content.bytes];
  return Buffer.isBuffer(first) && Buffer.isBuffer(second)
    ? first.equals(second)
    : first === second;
}
