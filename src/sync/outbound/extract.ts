/** Reads the outbox a page at a time, and keeps the records that really differ from Journey's. */
import { idColumn, quoteName } from '../../model/index.ts';
import {
  changedFiles,
  forget,
  readRecordStates,
  recordSyncedVersions,
  type Row,
  type Transaction,
} from '../state/index.ts';
import type { SyncedTable } from '../mapping/index.ts';
import { groupBy } from '../pipeline.ts';
import type { Session } from '../session.ts';

export interface Change {
  readonly table: SyncedTable;
  readonly id: string;
  /** Absent when the record has been deleted. */
  readonly row: Row | undefined;
  /** Whether Journey is thought to have the record. */
  readonly known: boolean;
  /** The columns of the blobs that go with it. */
  readonly files: readonly string[];
  /** Whether Journey has refused this very version before. */
  readonly refusedBefore: boolean;
}

export interface Page {
  readonly changes: readonly Change[];
  /** How many records were looked at, whether or not they had changed. */
  readonly examined: number;
  readonly lastPlace: bigint;
}

const pageSize = 1000;

/** Gives nothing when the outbox has no more after that place. */
export async function extractPage(
  transaction: Transaction,
  session: Session,
  after: bigint,
): Promise<Page | undefined> {
  const tables = session.tables.filter(({ pushed }) => pushed);
  // No other condition, so that no estimate can make a sort of the whole outbox look cheaper.
  const page = await transaction.query<{
    id: string;
    table: string;
    place: bigint;
    resting: boolean;
    refused: boolean;
  }>(
    `SELECT id, table_name AS table, place, resting, refused_at IS NOT NULL AS refused
     FROM ${transaction.own.outbox} WHERE place > $1 ORDER BY place LIMIT ${pageSize}`,
    [after],
  );
  const last = page.at(-1);
  if (!last) return undefined;
  const active = groupBy(
    page.filter(({ resting }) => !resting),
    ({ table }) => table,
  );
  const changes: Change[] = [];
  let examined = 0;
  for (const table of tables) {
    const queued = active.get(table.name);
    if (!queued) continue;
    examined += queued.length;
    changes.push(...(await extract(transaction, session, table, queued)));
  }
  return { changes, examined, lastPlace: last.place };
}

async function extract(
  transaction: Transaction,
  { firstVersion }: Session,
  table: SyncedTable,
  queued: readonly { readonly id: string; readonly refused: boolean }[],
): Promise<Change[]> {
  const ids = queued.map(({ id }) => id);
  await dropOverruledReferences(transaction, table, ids);
  const stateOf = await readRecordStates(transaction, table, ids, { firstVersion, lock: false });
  const changes: Change[] = [];
  const unchanged: Row[] = [];
  for (const { id, refused } of queued) {
    const state = stateOf(id);
    const { row, agreed, changed } = state;
    if (row && !changed) unchanged.push(row);
    else {
      changes.push({
        table,
        id,
        row,
        known: agreed !== undefined,
        files: changedFiles(table, state),
        refusedBefore: refused && state.queued?.refusedVersion === (row?.version ?? null),
      });
    }
  }
  await recordSyncedVersions(transaction, table, unchanged);
  await forget(
    transaction,
    table,
    unchanged.map(({ id }) => id),
    ['outbox'],
  );
  // From here on these count as changed even if they are changed back, since Journey may have them.
  // A deletion has no files, but must not forget those of earlier attempts: the row may come back.
  for (const [files, group] of groupBy(changes, ({ files }) => files.join())) {
    await transaction.query(
      `UPDATE ${transaction.own.outbox}
       SET attempted = ARRAY(SELECT DISTINCT unnest(attempted || string_to_array($3, ',')))
       WHERE id = ANY ($1) AND table_name = $2`,
      [group.map(({ id }) => id), table.name, files],
    );
  }
  return changes;
}

/** A link that has been set in Helium takes the place of the one that was waiting for its target. */
async function dropOverruledReferences(
  transaction: Transaction,
  table: SyncedTable,
  ids: readonly string[],
): Promise<void> {
  for (const { column } of table.fields.filter(({ target }) => target !== undefined)) {
    await transaction.query(
      `DELETE FROM ${transaction.own.references} r
       WHERE id = ANY ($1) AND table_name = $2 AND column_name = $3
         AND (SELECT ${quoteName(column)} FROM ${table.sql} t WHERE t.${idColumn} = r.id) IS NOT NULL`,
      [ids, table.name, column],
    );
  }
}
