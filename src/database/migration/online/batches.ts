import { counted } from '../../../model/index.ts';
import type { Key } from '../backfill.ts';
import type { SchemaTransaction } from '../transaction.ts';
import type { OnlineSession } from './session.ts';

/** A request may have to wait for one batch. */
const batchMilliseconds = 80;
const firstBatchRows = 100;
const mostBatchRows = 10_000;
const reportMilliseconds = 5000;

/** Works on the `size` rows that follow `after`. Gives the last one's key, or nothing at the end. */
type Batch = (
  transaction: SchemaTransaction,
  after: Key | undefined,
  size: number,
) => Promise<Key | undefined>;

/** Goes through a table with a transaction for each batch, whose size follows the time it takes. */
export async function inBatches(
  session: OnlineSession,
  title: string,
  batch: Batch,
  from?: Key,
): Promise<void> {
  let [after, size, rows, reported] = [from, firstBatchRows, 0, -Infinity];
  do {
    if (performance.now() - reported > reportMilliseconds) {
      const detail = rows === 0 ? title : `${title} (${counted(rows, 'row')} so far)`;
      session.options.onProgress?.({ phase: 'online', detail });
      reported = performance.now();
    }
    let [tries, milliseconds] = [0, 0];
    after = await session.transaction(async (transaction) => {
      if (tries++ > 0) size = Math.ceil(size / 8);
      const start = performance.now();
      const last = await batch(transaction, after, size);
      milliseconds = performance.now() - start;
      return last;
    });
    rows += size;
    size = Math.ceil(Math.min(size * Math.min(2, batchMilliseconds / milliseconds), mostBatchRows));
  } while (after);
}
