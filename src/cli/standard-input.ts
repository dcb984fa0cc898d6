import { type Readable, Transform } from 'node:stream';
import { TextDecoder } from 'node:util';

/** Standard input as text, as it arrives: UTF-8, UTF-16 with its byte-order mark, or else Latin-1. */
export function standardInput(): Readable {
  let decoder: TextDecoder | undefined;
  const text = new Transform({
    encoding: 'utf8',
    transform(chunk: Buffer, _encoding, done) {
      decoder ??= new TextDecoder(encodingOf(chunk));
      done(null, decoder.decode(chunk, { stream: true }));
    },
  });
  return process.stdin.on('error', (error) => text.destroy(error)).pipe(text);
}

function encodingOf(start: Buffer): string {
  const marked = { fffe: 'utf-16le', feff: 'utf-16be' }[start.toString('hex', 0, 2)];
  const isUtf8 = !new TextDecoder().decode(start, { stream: true }).includes('\uFFFD');
  return marked ?? (isUtf8 ? 'utf-8' : 'latin1');
}
