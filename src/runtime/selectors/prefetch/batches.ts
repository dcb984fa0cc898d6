/** The answers to many lookups, read with one query. */
import type { Selector } from '../../../model/index.ts';
import type { Entity } from '../../entities/entity.ts';
import type { Shape } from '../../entities/shape.ts';
import { query } from '../../lifecycle/flush.ts';
import { ProgramError } from '../../program-error.ts';
import { decode } from '../../sql/encoding.ts';
import { Parameters } from '../../sql/statement.ts';
import { hydrate } from '../../unit-of-work/hydration.ts';
import type { Journal } from '../../unit-of-work/journal.ts';
import type { SelectorContext } from '../context.ts';
import { conditionOf } from '../to-sql.ts';
import type { Key, KeyMember } from './keys.ts';

/** The lookups that a batch is to answer. */
export interface BatchRequest {
  readonly shape: Shape;
  readonly member: KeyMember;
  /** Undefined stands for every key. */
  readonly keys: readonly Key[] | undefined;
  /** The other conditions, as far as they are the same in each lookup. */
  readonly common: readonly Selector[];
}

/** The rest of a query, from its `FROM` on. */
function rowsOf(
  { tables }: SelectorContext,
  { shape, member, keys, common }: BatchRequest,
  parameters: Parameters,
): string {
  const operands = keys ? [member.among(keys), ...common] : common;
  const condition = conditionOf({ kind: 'and', operands }, { tables, shape, parameters });
  return `FROM ${tables.of(shape).source} t WHERE ${condition}`;
}

/** It counts in the database, which is much cheaper than reading the rows and dropping them. */
export async function hasAtMost(
  context: SelectorContext,
  request: BatchRequest,
  limit: number,
): Promise<boolean> {
  const parameters = new Parameters();
  const rows = `SELECT ${rowsOf(context, request, parameters)} LIMIT ${parameters.add(limit + 1, 'bigint')}`;
  const [row] = await query(
    context,
    [request.shape],
    parameters.statement(`SELECT count(*) FROM (${rows}) q`),
  );
  return Number(row?.[0]) <= limit;
}

/** The objects by key. It follows the program's own changes in the journal, so they need no flush. */
export class ObjectBatch {
  readonly kind = 'objects';
  private readonly buckets = new Map<Key | null, Set<Entity>>();
  private readonly keysOfObjects = new Map<Entity, Key | null>();
  private mark: number;

  private constructor(
    private readonly request: BatchRequest,
    private readonly journal: Journal,
    entities: readonly Entity[],
  ) {
    this.mark = journal.mark();
    for (const key of request.keys ?? []) this.buckets.set(key, new Set());
    for (const entity of entities) this.add(entity);
  }

  /** Gives undefined if there are more than `limit` rows, or if one that may never be wanted is unreadable. */
  static async load(
    context: SelectorContext,
    request: BatchRequest,
    limit: number,
  ): Promise<ObjectBatch | undefined> {
    const { shape } = request;
    const parameters = new Parameters();
    const text =
      `SELECT ${context.tables.of(shape).selectList} ${rowsOf(context, request, parameters)} ` +
      `LIMIT ${parameters.add(limit + 1, 'bigint')}`;
    const rows = await query(context, [shape], parameters.statement(text));
    if (rows.length > limit) return undefined;
    try {
      return new ObjectBatch(request, context.work.journal(shape), hydrate(context, shape, rows));
    } catch (error) {
      if (error instanceof ProgramError) return undefined;
      throw error;
    }
  }

  get size(): number {
    return this.keysOfObjects.size;
  }

  /** Gives whether there was anything to catch up with. */
  catchUp(): boolean {
    if (this.mark === this.journal.mark()) return false;
    for (const entity of this.journal.since(this.mark)) {
      const former = this.keysOfObjects.get(entity);
      if (former !== undefined) this.buckets.get(former)?.delete(entity);
      if (entity.stored) this.add(entity);
    }
    this.mark = this.journal.mark();
    return true;
  }

  /** The objects with the key, some of which may fail the other conditions. */
  get(key: Key): Entity[] | undefined {
    const bucket = this.buckets.get(key);
    return bucket || !this.request.keys ? [...(bucket ?? [])] : undefined;
  }

  private add(entity: Entity): void {
    const key = this.request.member.keyOf(entity);
    if (!this.request.keys && !this.buckets.has(key)) this.buckets.set(key, new Set());
    this.buckets.get(key)?.add(entity);
    this.keysOfObjects.set(entity, key);
  }
}

/** The number of objects for each key. It is of no more use once one of their type has changed. */
export class CountBatch {
  readonly kind = 'counts';
  private readonly mark: number;

  private constructor(
    private readonly counts: ReadonlyMap<unknown, number>,
    private readonly hasEveryKey: boolean,
    private readonly journal: Journal,
  ) {
    this.mark = journal.mark();
  }

  static async load(context: SelectorContext, request: BatchRequest): Promise<CountBatch> {
    const { shape, member, keys } = request;
    const parameters = new Parameters();
    const text = `SELECT ${member.column}, count(*) ${rowsOf(context, request, parameters)} GROUP BY 1`;
    const counts = new Map<unknown, number>(keys?.map((key) => [key, 0]));
    for (const [key = null, count] of await query(context, [shape], parameters.statement(text)))
      if (key !== null) counts.set(decode(key, member.type), Number(count));
    return new CountBatch(counts, !keys, context.work.journal(shape));
  }

  get size(): number {
    return this.counts.size;
  }

  get(key: Key): number | undefined {
    if (this.mark !== this.journal.mark()) return undefined;
    return this.counts.get(key) ?? (this.hasEveryKey ? 0 : undefined);
  }
}
