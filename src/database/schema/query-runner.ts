/** TypeORM's query runner, on a connection of our own pool. */
import type pg from 'pg';
import type * as TypeOrm from 'typeorm';
import { noteLoss } from '../availability.ts';
import { settingStatements, type Database } from '../connection.ts';

/** TypeORM takes longer to import than a migration with nothing to do takes to run. */
export function loadTypeOrm(): Promise<typeof TypeOrm> {
  return import('typeorm');
}

export interface Runner {
  /** The runner's connection, for reading the catalogue and hearing notices. */
  readonly client: pg.PoolClient;
  /** Rejects with PostgreSQL's own error, and not with TypeORM's wrapping of it. */
  run(sql: string): Promise<void>;
  /** Commits if `work` resolves, and rolls back if it rejects. */
  transaction<T>(work: () => Promise<T>): Promise<T>;
}

export async function withRunner<T>(
  { pool, schema }: Pick<Database, 'pool' | 'schema'>,
  work: (runner: Runner) => Promise<T>,
): Promise<T> {
  const { DataSource, QueryFailedError } = await loadTypeOrm();
  const source = new DataSource({ type: 'postgres' });
  // The data source is never initialised: its own pool would lack our TLS rules and type parsers.
  Object.assign(source.driver, { master: pool });
  const queryRunner = source.createQueryRunner();
  const client = (await queryRunner.connect()) as pg.PoolClient;

  async function unwrapped(sending: Promise<unknown>): Promise<void> {
    await sending.catch((error: unknown) => {
      if (error instanceof QueryFailedError) throw error.driverError;
      // The runner gives up a connection that fails between two statements.
      if (queryRunner.isReleased && error instanceof Error) noteLoss(error);
      throw error;
    });
  }
  const run = (sql: string) => unwrapped(queryRunner.query(sql));

  async function transaction<Result>(inside: () => Promise<Result>): Promise<Result> {
    // At any stricter level, a run would not see what the one before it has just committed.
    await unwrapped(queryRunner.startTransaction('READ COMMITTED'));
    try {
      await run(settingStatements('LOCAL', schema));
      const result = await inside();
      await unwrapped(queryRunner.commitTransaction());
      return result;
    } catch (error) {
      // Only a lost connection fails to roll back, and the runner has then given it up.
      await queryRunner.rollbackTransaction().catch(() => undefined);
      throw error;
    }
  }

  try {
    return await work({ client, run, transaction });
  } finally {
    await queryRunner.release();
  }
}
