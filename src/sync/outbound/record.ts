/** Records the outcome of each change in a batch. */
import { forget, recordSyncedVersions, type Transaction } from '../state/index.ts';
import type { SyncedTable } from '../mapping/index.ts';
import { groupBy } from '../pipeline.ts';
import type { Outcome } from './send.ts';

/** What was deferred, or found missing, stays in the outbox for the next pass. */
export async function recordOutcomes(
  transaction: Transaction,
  outcomes: readonly Outcome[],
): Promise<void> {
  for (const [table, group] of groupBy(outcomes, ({ table }) => table)) {
    const idsOf = (some: readonly Outcome[]) => some.map(({ id }) => id);
    const accepted = group.filter(({ verdict }) => verdict.kind === 'accepted');
    const missing = group.filter(({ verdict }) => verdict.kind === 'missing');
    const deleted = accepted.filter(({ row }) => !row);
    await recordSyncedVersions(
      transaction,
      table,
      accepted.flatMap(({ row, hashes }) => (row ? { ...row, files: hashes } : [])),
    );
    await forget(transaction, table, idsOf(accepted), ['outbox']);
    await forget(transaction, table, idsOf(missing), ['agreed', 'files']);
    await forget(transaction, table, idsOf(deleted), ['agreed', 'files', 'references']);
    for (const outcome of group) {
      const { verdict } = outcome;
      if (verdict.kind === 'refused')
        await recordRefusal(transaction, table, outcome, verdict.reason);
    }
  }
}

async function recordRefusal(
  transaction: Transaction,
  table: SyncedTable,
  { id, row, object, refusedBefore }: Outcome,
  reason: string,
): Promise<void> {
  await transaction.query(
    `UPDATE ${transaction.own.outbox}
     SET resting = true, refused_version = $3, refused_at = CASE WHEN $4 THEN refused_at ELSE now() END
     WHERE id = $1 AND table_name = $2`,
    [id, table.name, row?.version, refusedBefore],
  );
  if (refusedBefore) return;
  transaction.report({
    kind: 'journey-errors',
    object: table.object.name,
    id,
    message: `Journey did not take ${row ? 'the record' : 'its deletion'}: ${reason}`,
    record: object,
  });
}
