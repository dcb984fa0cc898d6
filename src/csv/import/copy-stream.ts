import type pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';

const signature = Buffer.from('PGCOPY\n\xff\r\n\0\0\0\0\0\0\0\0\0', 'latin1');
const trailer = Buffer.from([0xff, 0xff]);

export type Send = (rows: Buffer) => Promise<void>;

/**
 * Runs a binary COPY of whatever `produce` sends. However that ends, the connection is out of the
 * COPY afterwards. pg-copy-streams crashes if it is used once the server has refused, hence `failed`.
 */
export async function copyIn<T>(
  client: pg.ClientBase,
  target: string,
  produce: (send: Send) => Promise<T>,
): Promise<T> {
  const stream = client.query(copyFrom(`COPY ${target} FROM STDIN (FORMAT binary)`));
  const state: { failed?: Error; onFailure?: (error: Error) => void } = {};
  stream.on('error', (error) => {
    state.failed ??= error;
    state.onFailure?.(error);
  });
  const step = (start: (done: () => void) => void) =>
    new Promise<void>((resolve, reject) => {
      state.onFailure = reject;
      if (state.failed) reject(state.failed);
      else start(resolve);
    });
  const send: Send = (rows) => step((done) => stream.write(rows, done));

  let result: T;
  try {
    await send(signature);
    result = await produce(send);
    await send(trailer);
  } catch (error) {
    await step(() => stream.destroy()).catch(() => undefined);
    throw error;
  }
  await step((done) => stream.end(done));
  return result;
}
