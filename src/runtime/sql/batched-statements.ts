/**
 * A round trip to PostgreSQL costs more than the rest of a small request. So simultaneous
 * transactions that have not begun, and so hold nothing, share their two commonest statements.
 */
import pg from 'pg';
import { isUnavailable } from '../../database/index.ts';
import type { Entity } from '../entities/entity.ts';
import { type Convoy, convoy } from './batch.ts';
import type { Session } from './session.ts';
import { Parameters, type Row } from './statement.ts';
import { selectByIds, type Table } from './tables.ts';
import { insertRows } from './write-statements.ts';

export interface SharedStatements {
  /** The rows that were found, by id. */
  readonly read: Convoy<string, ReadonlyMap<string | null | undefined, Row>>;
  /** For a row that is all that its transaction writes. True once it is committed. */
  readonly insert: Convoy<Entity, true>;
}

/** A row that has to wait for a lock must not keep the others waiting with it. */
const shortLockTimeout = `WHERE set_config('lock_timeout', '50ms', true) IS NOT NULL`;

export function sharedStatements(table: Table, openSession: () => Session): SharedStatements {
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
      // After a refusal none is stored, and each finds out alone whose fault it was. After a lost
      // connection all may be, so none can be tried again.
      if (error instanceof pg.DatabaseError && !isUnavailable(error)) return undefined;
      throw error;
    }
  }

  return { read: convoy(read), insert: convoy(insert) };
}
