/**
 * A transaction that changes the schema. Requests queue behind a statement that waits for a lock, so
 * it waits only briefly. It then lets go of everything, pauses, and starts again.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { qualifiedName } from '../../model/index.ts';
import { settingStatements } from '../connection.ts';
import { liveTable, type Catalogue } from '../schema/catalogue.ts';
import type { Change } from '../schema/change.ts';
import type { Runner } from '../schema/query-runner.ts';
import { runScript, type ParsedScript } from '../scripts/index.ts';
import { interruptAutovacuum } from './autovacuum.ts';
import { failed, sqlState, sqlStates } from './explain.ts';
import { migrationSettings } from './lock.ts';
import { lockTimeoutSecondsOf, type MigrationOptions, type MigrationStep } from './options.ts';

/** The last of each is repeated. Longer tries get past a steady flow of slower requests. */
const tryMilliseconds = [100, 150, 200, 250];
const pauseMilliseconds = [200, 400, 800, 1000];
const leastTries = 3;

const lockModes = { 'reads and writes': 'ACCESS EXCLUSIVE', writes: 'SHARE ROW EXCLUSIVE' };

export class SchemaTransaction {
  constructor(
    readonly runner: Runner,
    readonly schema: string,
    private readonly options: MigrationOptions,
    private readonly waitMilliseconds: number,
  ) {}

  get client(): pg.ClientBase {
    return this.runner.client;
  }

  /** Takes all the locks first, so that no slow change is made in vain. */
  async apply(
    changes: readonly Change[],
    relations?: Catalogue['relations'],
    phase: MigrationStep['phase'] = 'schema',
  ): Promise<void> {
    if (relations) await this.lock(changes, relations);
    for (const change of changes) {
      this.options.onProgress?.({ phase, detail: change.description });
      await this.runFor(change, change.sql);
    }
  }

  /** Gives what they said with RAISE. */
  async runScripts(scripts: readonly ParsedScript[]): Promise<string[]> {
    const said: string[][] = [];
    for (const script of scripts) {
      this.options.onProgress?.({ phase: 'scripts', detail: script.path });
      said.push(await runScript(this.runner, script));
      // What a script SETs must reach neither the next script nor the next user of this connection.
      await this.runner.run(
        `RESET ROLE; RESET ALL; ${settingStatements('SESSION', this.schema)}; ${this.settings()}`,
      );
    }
    // Deferred triggers run now: a table that has some pending cannot be altered.
    if (scripts.length > 0) await this.runner.run('SET CONSTRAINTS ALL IMMEDIATE; DISCARD TEMP');
    return said.flat();
  }

  settings(): string {
    return migrationSettings({ lockTimeoutSeconds: this.waitMilliseconds / 1000 });
  }

  private async lock(changes: readonly Change[], relations: Catalogue['relations']) {
    const locks = new Map<string, { mode: string; change: Change }>();
    for (const blocks of ['reads and writes', 'writes'] as const) {
      for (const change of changes.filter((each) => each.blocks === blocks)) {
        for (const table of change.tables) {
          const name = liveTable(relations, table)?.name;
          if (name && !locks.has(name)) locks.set(name, { mode: lockModes[blocks], change });
        }
      }
    }
    if (locks.size === 0) return;
    // Requests for the first table wait for all the others too, so the tables share one allowance.
    const deadline = performance.now() + this.waitMilliseconds;
    for (const [table, { mode, change }] of locks) {
      const left = Math.max(10, Math.ceil(deadline - performance.now()));
      const lock = `LOCK ${qualifiedName(this.schema, table)} IN ${mode} MODE`;
      await this.runFor(change, `SET LOCAL lock_timeout = ${left}; ${lock}`);
    }
    await this.runner.run(`SET LOCAL lock_timeout = ${this.waitMilliseconds}`);
  }

  private async runFor({ description }: Change, sql: string): Promise<void> {
    await this.runner.run(sql).catch((error: unknown) => {
      throw error instanceof pg.DatabaseError ? failed(`"${description}"`, error) : error;
    });
  }
}

/** A request that takes two tables in the other order is not the migration's fault either. */
export function lostLock(error: unknown): boolean {
  const state = sqlState(error);
  return state === sqlStates.lockNotAvailable || state === sqlStates.deadlock;
}

/** Tries until `--lock-timeout` has passed since the first failure. */
export async function withSchemaTransaction<T>(
  runner: Runner,
  schema: string,
  options: MigrationOptions,
  work: (transaction: SchemaTransaction) => Promise<T>,
  mayRetry: (error: unknown) => boolean = lostLock,
): Promise<T> {
  const nth = (values: number[], index: number) => values[Math.min(index, values.length - 1)] ?? 0;
  let deadline: number | undefined;
  for (let tries = 0; ; tries++) {
    const transaction = new SchemaTransaction(runner, schema, options, nth(tryMilliseconds, tries));
    try {
      return await runner.transaction(async () => {
        await runner.run(transaction.settings());
        return work(transaction);
      });
    } catch (error) {
      deadline ??= performance.now() + lockTimeoutSecondsOf(options) * 1000;
      if (!mayRetry(error) || (tries + 1 >= leastTries && performance.now() > deadline))
        throw error;
      if (tries === 0)
        options.onProgress?.({ phase: 'waiting', detail: 'Waiting for a table that is in use' });
      await sleep(nth(pauseMilliseconds, tries) * (0.75 + Math.random() / 2));
      await interruptAutovacuum(runner, schema);
    }
  }
}
