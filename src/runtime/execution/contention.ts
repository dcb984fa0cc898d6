/**
 * Makes sure that a transaction succeeds after a serialization failure. It first queues with the other
 * failed calls of its function in this process, which delays nobody else. If it still fails, it locks
 * the tables that it uses against writers, after which no conflict is possible.
 */
import { setTimeout as delay } from 'node:timers/promises';
import { type AppFunction, qualifiedName, tableName } from '../../model/index.ts';
import type { Shape } from '../entities/shape.ts';
import type { TableLocks } from '../sql/isolation.ts';
import type { LoadedApp } from './loaded-app.ts';

const lossesBeforeLocking = 3;
/** A view or an SQL function may use tables that no statement names. */
const lossesBeforeLockingAll = 8;
const firstWaitMilliseconds = 100;
/** Other writers queue behind the wait, which is long during an online migration. */
const longestWaitMilliseconds = 300;

/** The end of each function's queue: it resolves when the last call in it has finished. */
const lastTurns = new WeakMap<AppFunction, Promise<void>>();

export class Contention {
  /** For the next attempt. */
  locks: TableLocks | undefined;
  private losses = 0;
  private waitMilliseconds = firstWaitMilliseconds;
  private readonly words = new Set<string>();
  private endTurn: (() => void) | undefined;

  constructor(private readonly runtime: LoadedApp) {}

  /** Resolves when the next attempt may start. `texts` are the statements of the one that lost. */
  async lost(callee: AppFunction | undefined, texts: Iterable<string>): Promise<void> {
    for (const text of texts)
      for (const word of text.toLowerCase().split(/\W+/)) this.words.add(word);
    if (++this.losses >= lossesBeforeLocking) this.locks = this.locksWanted();
    if (!callee) return delay(Math.random() * 2 * this.losses);
    if (this.endTurn) return;
    const before = lastTurns.get(callee);
    lastTurns.set(callee, new Promise((resolve) => (this.endTurn = resolve)));
    await before;
  }

  /** A long writer, such as an import, has one of the tables. The next attempt does without. */
  couldNotLock(): void {
    this.locks = undefined;
    this.waitMilliseconds = Math.min(2 * this.waitMilliseconds, longestWaitMilliseconds);
  }

  end(): void {
    this.endTurn?.();
    this.endTurn = this.locks = undefined;
  }

  private locksWanted(): TableLocks | undefined {
    const { runtime, words, losses, waitMilliseconds } = this;
    const names = runtime.shapes
      .all()
      .filter((shape) => shape.persistent && !runtime.tables.of(shape).isView)
      .flatMap((shape) => [tableName(shape.name), ...this.linkTablesOf(shape)])
      .filter((name) => losses >= lossesBeforeLockingAll || words.has(name));
    const tables = [...new Set(names)]
      .sort()
      .map((name) => qualifiedName(runtime.database.schema, name));
    return tables.length > 0 ? { tables, waitMilliseconds } : undefined;
  }

  private linkTablesOf({ ends }: Shape): string[] {
    return ends.flatMap(({ stored, storage, target }) =>
      stored && storage.kind === 'link-table' && !this.runtime.tables.of(target).isView
        ? storage.table
        : [],
    );
  }
}
