import { createHash } from 'node:crypto';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { Failure } from '../../model/index.ts';
import { errorCode } from '../error-code.ts';
import {
  chunkSize,
  endOfRows,
  heading,
  ignore,
  signature,
  version,
  type Chunks,
} from './format.ts';
import { manifestShape, type DumpedTable, type Manifest } from './manifest.ts';

/** COPY doubles every backslash of a value, so no row can look like the end mark. */
const lastRowEnd = Buffer.from('\n\\.\n');
const maxManifestBytes = 256 * 1024 * 1024;

/** Reads a dump once, from start to end: `manifest`, then `rows` for each table, then `end`. */
export class DumpReader {
  private readonly chunks: AsyncIterator<Buffer>;
  private readonly hash = createHash('sha256');
  private unread: Buffer = Buffer.alloc(0);
  private failure: Failure | undefined;
  /** The tables whose rows have not been read to their end. */
  private remaining: DumpedTable[] = [];
  private position: 'heading' | 'first row' | 'rows' | 'end' = 'heading';

  constructor(
    private readonly name: string,
    source: Chunks,
  ) {
    this.chunks = decompressed(source);
  }

  async manifest(): Promise<Manifest> {
    await this.signature();
    const text = await this.line(maxManifestBytes);
    await this.checksum();
    const { data: manifest } = manifestShape.safeParse(JSON.parse(text));
    if (!manifest) throw this.damaged();
    this.remaining = [...manifest.tables];
    return manifest;
  }

  async signature(): Promise<void> {
    while (this.unread.length < 64 && (await this.readMore()));
    const start = this.unread.toString('latin1', 0, 64);
    if (!start.startsWith(signature)) throw this.notADump(start);
    const found = (await this.line(64)).slice(signature.length);
    if (!/^[1-9]\d*$/.test(found)) throw this.damaged();
    if (Number(found) <= version) return;
    throw new Failure(
      `${this.name} was written by a newer release of helium-toolchain: its format is version ${found}, and this release knows ${version}.`,
      { remedy: 'Upgrade helium-toolchain. Nothing was changed.' },
    );
  }

  /** The rows of the next table. */
  async *rows(): AsyncGenerator<Buffer> {
    for (let chunk; (chunk = await this.nextRows());) if (chunk.length > 0) yield chunk;
  }

  /** Passes over whatever rows are left, and fails unless the whole dump is as it was written. */
  async end(): Promise<void> {
    if (this.failure) throw this.failure;
    if (this.position === 'end') return;
    while (this.remaining.length > 0) await this.nextRows();
    await this.checksum();
    if (this.unread.length > 0 || (await this.readMore())) throw this.damaged();
    this.position = 'end';
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }

  /** Gives nothing at the end of a table. */
  private async nextRows(): Promise<Buffer | undefined> {
    if (this.position === 'heading') {
      const [table] = this.remaining;
      if (!table || (await this.line(1024)) !== heading(table)) throw this.damaged();
      this.position = 'first row';
    }
    while (this.unread.length < lastRowEnd.length) await this.needMore();
    const atLineStart = this.position === 'first row';
    if (atLineStart && endOfRows.equals(this.unread.subarray(0, endOfRows.length))) {
      this.take(endOfRows.length);
      this.remaining.shift();
      this.position = 'heading';
      return undefined;
    }
    const end = this.unread.indexOf(lastRowEnd);
    this.position = end < 0 ? 'rows' : 'first row';
    // What could be the start of the end mark waits for the next chunk.
    return this.take(end < 0 ? this.unread.length - endOfRows.length : end + 1);
  }

  private async checksum(): Promise<void> {
    const expected = `sha256 ${this.hash.copy().digest('hex')}`;
    if ((await this.line(expected.length)) !== expected) throw this.damaged();
  }

  private async line(maxBytes: number): Promise<string> {
    const parts: Buffer[] = [];
    let length = 0;
    while (!this.unread.includes('\n')) {
      length += this.unread.length;
      if (length > maxBytes) throw this.damaged();
      parts.push(this.take(this.unread.length));
      await this.needMore();
    }
    parts.push(this.take(this.unread.indexOf('\n') + 1));
    return Buffer.concat(parts).toString().slice(0, -1);
  }

  private take(length: number): Buffer {
    const taken = this.unread.subarray(0, length);
    this.unread = this.unread.subarray(length);
    this.hash.update(taken);
    return taken;
  }

  private async needMore(): Promise<void> {
    if (!(await this.readMore())) throw this.cutShort();
  }

  private async readMore(): Promise<boolean> {
    try {
      const next = await this.chunks.next();
      if (!next.done) this.unread = Buffer.concat([this.unread, next.value]);
      return !next.done;
    } catch (error) {
      if (error instanceof Failure) throw (this.failure = error);
      if (!errorCode(error)?.startsWith('Z_')) throw error;
      throw errorCode(error) === 'Z_BUF_ERROR' ? this.cutShort() : this.damaged();
    }
  }

  private cutShort(): Failure {
    return this.unusable('is cut short');
  }

  private damaged(): Failure {
    return this.unusable('is damaged');
  }

  private unusable(state: string): Failure {
    return (this.failure ??= new Failure(`${this.name} ${state}.`, {
      remedy: 'Copy it again from where it was made, or use another dump. Nothing was changed.',
    }));
  }

  private notADump(start: string): Failure {
    const isPgDump = /^PGDMP|PostgreSQL database/.test(start);
    const state = start === '' ? 'is empty' : 'is not a file that "helium db dump" wrote';
    return new Failure(`${this.name} ${state}.`, {
      remedy: isPgDump
        ? 'It is from pg_dump, so restore it with pg_restore or psql.'
        : 'Give a file that "helium db dump" wrote. Nothing was changed.',
    });
  }
}

/** A dump that has been unzipped on its way is as good as one that has not. */
async function* decompressed(source: Chunks): AsyncGenerator<Buffer> {
  const chunks = source[Symbol.asyncIterator]();
  const first = await chunks.next();
  if (first.done) return;
  const whole = (async function* () {
    yield first.value;
    yield* { [Symbol.asyncIterator]: () => chunks };
  })();
  const isGzip = first.value[0] === 0x1f;
  yield* isGzip ? (pipeline(whole, createGunzip({ chunkSize }), ignore) as Chunks) : whole;
}
