/**
 * A round trip to PostgreSQL costs more than the rest of a small request. So simultaneous
 * transactions that have not begun, and so hold nothing, send their two commonest statements in batches.
 */
import pg from 'pg';
import { Blocked, isUnavailable } from '../../database/index.ts';
import type { Entity } from '../entities/entity.ts';
import type { Shape } from '../entities/shape.ts';
import { type Batched, batched } from './batch.ts';
import type { Session } from './session.ts';
import { Parameters, type Row } from './statement.ts';
import { selectByIds, type Table, type Tables } from './tables.ts';
import { insertRows } from './write-statements.ts';

interface BatchedStatements {
  /** The rows that were found, by id. */
  readonly read: Batched<string, ReadonlyMap<string | null | undefined, Row>>;
  /** For a row that is all that its transaction writes. True once it is committed. */
  readonly insert: Batched<Entity, true>;
}

/** The batched statements of each table. */
export class Batches {
  private readonly byShape = new Map<Shape, BatchedStatements | undefined>();

  constructor(
    private readonly tables: Tables,
    private readonly openSession: () => Session,
  ) {}

  /** There are none for a view, which may be slow, or for a table with files, which are large. */
  of(shape: Shape): BatchedStatements | undefined {
    if (!this.byShape.has(shape)) {
      const table = this.tables.of(shape);
      const suits = !table.isView && table.columns.every(({ type }) => type.kind !== 'blob');
      this.byShape.set(shape, suits ? batchedStatements(table, this.openSession) : undefined);
    }
    return this.byShape.get(shape);
  }
}

/** A row that has to wait for a lock must not keep the others waiting with it. */
const shortLockTimeout = `WHERE set_config('lock_timeout', '50ms', true) IS NOT NULL`;

function batchedStatements(table: Table, openSession: () => Session): BatchedStatements {
  async function read(ids: readonly string[]) {
    const { rows } = await openSession().run(selectByIds(table, ids));
    return new Map(rows.map((row) => [row[0], row]));
  }

  async function insert(entities: readonly Entity[]): Promise<true | undefined> {
    const parameters = new Parameters();
    const text = `${insertRows(parameters, table, entities)} ${shortLockTimeout}`;
    const session = openSession();
    session.isolate('serializable');
    try {
      await session.write(parameters.statement(text), true);
      return true;
    } catch (error) {
      await session.end('ROLLBACK');
      // If the database refused the batch, nothing is stored and each row is tried alone. If the
      // connection was lost, the rows may be stored, so none can be tried again.
      const isRefusal = error instanceof pg.DatabaseError && !isUnavailable(error);
      if (isRefusal || error instanceof Blocked) return undefined;
      throw error;
    }
  }

  return { read: batched(read), insert: batched(insert) };
}
