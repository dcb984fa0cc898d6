import { counted } from '../../../model/index.ts';
import type { BatchResult, Key } from '../backfill.ts';
import type { SchemaTransaction } from '../transaction.ts';
import type { OnlineSession } from './session.ts';

/** A request may have to wait for one batch. */
const batchMilliseconds = 80;
/** Part of a statement's time does not depend on its rows, and smaller batches would only repeat it. */
const leastBatchRows = 100;
const mostBatchRows = 10_000;
const reportMilliseconds = 5000;

/** Works on the `size` rows that follow `after`. */
type Batch = (
  transaction: SchemaTransaction,
  after: Key | undefined,
  size: number,
) => Promise<BatchResult>;

/** Goes through a table with a transaction for each batch, whose size follows the server's time. */
export async function inBatches(
  session: OnlineSession,
  title: string,
  batch: Batch,
  from?: Key,
): Promise<void> {
  let [after, size, rows, reported] = [from, leastBatchRows, 0, -Infinity];
  let least = leastBatchRows;
  do {
    if (performance.now() - reported > reportMilliseconds) {
      const detail = rows === 0 ? title : `${title} (${counted(rows, 'row')} so far)`;
      session.options.onProgress?.({ phase: 'online', detail });
      reported = performance.now();
    }
    let tries = 0;
    const { last, milliseconds } = await session.transaction((transaction) => {
      if (tries++ > 0) size = Math.ceil(size / 8);
      return batch(transaction, after, size);
    });
    after = last;
    rows += size;
    // The floor gives way once a batch of that size has had to be tried again.
    least = Math.min(least, size);
    const fitting = Math.ceil(size * Math.min(2, batchMilliseconds / Math.max(milliseconds, 1)));
    size = Math.max(least, Math.min(fitting, mostBatchRows));
  } while (after);
}
