import type { Diagnostic } from '../compiler/index.ts';
import type { Database, MigrationReport } from '../database/index.ts';
import type { Failure } from '../model/index.ts';
import type { Runtime } from '../runtime/index.ts';
import { RequestBarrier } from './request-barrier.ts';
import { type CompiledProject, type HostOptions, startRuntime } from './runtime.ts';

/** One version of the app, ready to run. It never changes: a reload makes another. */
export interface Generation extends CompiledProject {
  /** From 1, within this process. */
  readonly number: number;
  readonly runtime: Runtime;
}

export interface Reloaded {
  readonly ok: true;
  readonly generation: Generation;
  /** Absent if the database needed no change. */
  readonly migration?: MigrationReport | undefined;
  /** The compiler's warnings about the files that were edited. */
  readonly diagnostics?: readonly Diagnostic[];
}

/** An edit that cannot be served. The generation before it stays. */
export interface BrokenEdit {
  readonly ok: false;
  readonly failure: Failure;
  /** The compiler's errors. There are none when something else failed, such as a migration. */
  readonly diagnostics: readonly Diagnostic[];
  /** Present if the edit compiles, but the database could not be migrated for it. */
  readonly compiled?: CompiledProject | undefined;
}

export type Reload = Reloaded | BrokenEdit;

/** An app that is being served, through all its generations. */
export class Host {
  readonly barrier = new RequestBarrier();
  private generation: Generation;
  private broken: BrokenEdit | undefined;
  private readonly listeners = new Set<(reload: Reload) => void>();

  private constructor(
    readonly database: Database,
    private readonly options: HostOptions,
    first: Generation,
  ) {
    this.generation = first;
  }

  /** The database must already have been migrated. */
  static async start(
    compiled: CompiledProject,
    database: Database,
    options: HostOptions = {},
  ): Promise<Host> {
    const shared = { ...options, shared: true };
    const runtime = await startRuntime(compiled, database, shared);
    return new Host(database, shared, { ...compiled, runtime, number: 1 });
  }

  /** A request or a job takes this once, and finishes on it. */
  current(): Generation {
    return this.generation;
  }

  /** Why the files on disk are not what is being served, if they are not. */
  brokenEdit(): BrokenEdit | undefined {
    return this.broken;
  }

  /** Returns the function that ends the subscription. */
  onReload(listener: (reload: Reload) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  /** The database must already have been migrated. */
  async swap(compiled: CompiledProject, migration?: MigrationReport): Promise<Reloaded> {
    const runtime = await startRuntime(compiled, this.database, this.options);
    this.generation = { ...compiled, runtime, number: this.generation.number + 1 };
    this.broken = undefined;
    return this.notify({ ok: true, generation: this.generation, migration });
  }

  refuse(
    failure: Failure,
    diagnostics: readonly Diagnostic[] = [],
    compiled?: CompiledProject,
  ): BrokenEdit {
    this.broken = { ok: false, failure, diagnostics, compiled };
    return this.notify(this.broken);
  }

  private notify<T extends Reload>(reload: T): T {
    for (const listener of [...this.listeners]) listener(reload);
    return reload;
  }
}

/** Memoises a function of a generation. */
export function perGeneration<T extends object>(
  compute: (generation: Generation) => T,
): (generation: Generation) => T {
  const results = new WeakMap<Generation, T>();
  return (generation) => {
    let result = results.get(generation);
    if (!result) results.set(generation, (result = compute(generation)));
    return result;
  };
}
