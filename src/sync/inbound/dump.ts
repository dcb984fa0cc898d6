/** Reads a file of oplog entries, one to a line, however large it is. */
import iconv from 'iconv-lite';
import { isUtf8 } from 'node:buffer';
import { open, type FileHandle } from 'node:fs/promises';
import { errorCode } from '../../database/index.ts';
import { Failure } from '../../model/index.ts';
import { firstIssue, oplogEntry, parseJson, type OplogEntry } from '../journey/index.ts';

const maxLineMegabytes = 16;

export async function* dumpedEntries(file: string): AsyncGenerator<OplogEntry> {
  let line = 0;
  let last = -1n;
  const refuse = (reason: string) =>
    new Failure(`This line of the oplogFile ${reason}.`, {
      place: { file, line },
      remedy: 'The file must hold one oplog entry on each line, as JSON, in order of sequence.',
    });
  let handle: FileHandle | undefined;
  try {
    handle = await open(file);
    for await (const text of linesOf(handle)) {
      line++;
      if (text.length > maxLineMegabytes * 2 ** 20) {
        throw refuse(`is longer than the limit of ${maxLineMegabytes} MB`);
      }
      if (text === '') continue;
      let value: unknown;
      try {
        value = parseJson(text);
      } catch {
        throw refuse('is not JSON');
      }
      const { data: entry, error } = oplogEntry.safeParse(value);
      if (error) throw refuse(`is not an entry (${firstIssue(error)})`);
      if (entry.sequence < last) throw refuse('is out of order');
      last = entry.sequence;
      yield entry;
    }
  } catch (cause) {
    const code = errorCode(cause);
    if (code === undefined) throw cause;
    throw new Failure(`The oplogFile cannot be read (${code}).`, {
      place: { file },
      remedy: 'Correct "journeyToHelium.oplogFile", or remove it if the file has been replayed.',
      cause,
    });
  } finally {
    await handle?.close();
  }
}

/** Trimmed, which also takes off a byte-order mark. A line without end is given as far as the limit. */
async function* linesOf(handle: FileHandle): AsyncGenerator<string> {
  const { buffer: start, bytesRead } = await handle.read(Buffer.alloc(2), 0, 2, 0);
  const [first, second] = bytesRead === 2 ? start : [];
  const wide =
    first === 0xff || second === 0
      ? 'utf-16le'
      : first === 0xfe || first === 0
        ? 'utf-16be'
        : undefined;
  const decoder = iconv.getDecoder(wide ?? 'latin1');
  const decode = (text: string) => {
    if (wide) return text.trim();
    const bytes = Buffer.from(text, 'latin1');
    return (isUtf8(bytes) ? bytes.toString() : iconv.decode(bytes, 'windows-1252')).trim();
  };
  let rest = '';
  for await (const chunk of handle.createReadStream({
    start: 0,
    autoClose: false,
    highWaterMark: 2 ** 20,
  })) {
    // A final CR is kept back, since its LF may open the next chunk.
    const lines = (rest + decoder.write(chunk as Buffer)).split(/\r*\n|\r(?!$)/);
    rest = lines.pop() ?? '';
    yield* lines.map(decode);
    if (rest.length > 4 * maxLineMegabytes * 2 ** 20) break;
  }
  yield decode(rest);
}
