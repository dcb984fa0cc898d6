import { isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import { Failure } from '../../model/index.ts';
import { decodeText } from '../../project/index.ts';
import { type JsonValue, parseJson, ProgramError } from '../../runtime/index.ts';
import { HttpError } from '../http-error.ts';

export function parseBody(bytes: Buffer | undefined): JsonValue {
  if (!bytes?.length) throw new HttpError(400, 'This request needs a body of JSON.');
  try {
    const json = parseJson(isPlain(bytes) ? bytes.toString() : decodeText(bytes, 'body'));
    if (json !== null) return json;
  } catch (error) {
    if (error instanceof Failure) throw new HttpError(400, 'The body is binary data, not JSON.');
    throw error instanceof ProgramError ? new HttpError(400, error.message) : error;
  }
  throw new HttpError(400, 'The body may not be null.');
}

/** UTF-8 without a byte-order mark. JSON starts in ASCII, which in UTF-16 has a zero beside it. */
function isPlain(bytes: Buffer): boolean {
  return bytes[0] !== 0xef && bytes[0] !== 0 && bytes[1] !== 0 && isUtf8(bytes);
}

/**
 * The rest of a body that is too large is read and discarded, so that the sender can read the
 * error.
 */
export function readBody(request: IncomingMessage, megabytes: number): Promise<Buffer> {
  const { 'content-encoding': encoding = 'identity' } = request.headers;
  if (encoding !== 'identity') throw new HttpError(415, 'Send the body without compression.');
  const limit = megabytes * 2 ** 20;
  const tooLarge = () =>
    new HttpError(413, `The body is larger than the limit of ${megabytes} MB.`);
  const cutShort = () => new HttpError(400, 'The body was cut short.');
  if (Number(request.headers['content-length']) > limit) throw tooLarge();
  if (request.destroyed) throw cutShort();
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const collect = (chunk: Buffer) => {
      if ((size += chunk.length) <= limit) chunks.push(chunk);
      else if (size - chunk.length <= limit) {
        chunks.length = 0;
        reject(tooLarge());
      }
    };
    request.on('data', collect);
    request.on('end', () => resolve(Buffer.concat(chunks)));
    request.on('error', () => reject(cutShort()));
  });
}
