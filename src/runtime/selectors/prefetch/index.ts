/**
 * Answers the lookups of a loop in batches. Lookups of one form share a `Pattern`, which notices the
 * condition that differs from one to the next, and reads the answers for the keys that are to come.
 * If it cannot predict those, it reads the whole table once the lookups have cost as much as that would.
 */
import { isDeepStrictEqual } from 'node:util';
import type { Selector } from '../../../model/index.ts';
import type { Selection } from '../../entities/collection.ts';
import type { Entity } from '../../entities/entity.ts';
import type { Shape } from '../../entities/shape.ts';
import { flushFor } from '../../lifecycle/flush.ts';
import { andThen, type MaybePromise } from '../../maybe-promise.ts';
import type { UnitOfWork } from '../../unit-of-work/unit-of-work.ts';
import type { SelectorContext } from '../context.ts';
import { countUntrackedChanges, partnersRead } from '../dependencies.ts';
import { comparisonOf, testOf } from '../in-memory.ts';
import { type BatchRequest, CountBatch, hasAtMost, ObjectBatch } from './batches.ts';
import { conjunctsOf, type Key, keyIn, keyMemberOf } from './keys.ts';
import { KeyPredictor } from './prediction.ts';

/** What the caller is going to use of the result. */
export type Need = 'all' | 'one' | 'count';

/** All the matching objects in order or, only for a count, perhaps just their number. */
export type Answer = Entity[] | number | undefined;

// Reading ahead is paid for from a credit, in rows. Each lookup earns what its own query would cost,
// so however badly the guesses go, the work stays within a small multiple of one query for each.
const rowsPerQuery = 100;
const leastCredit = 3 * rowsPerQuery;
/** How many rows the database counts in the time that it takes to read one into an object. */
const countedPerRow = 50;
const maxKeys = 8_192;
const maxRows = 100_000;
/** With more objects than this for each key, reading them all to count or to take one does not pay. */
const sparseRowsPerKey = 4;

const patternsOfWork = new WeakMap<UnitOfWork, Map<string, Pattern>>();

/** Gives undefined if the caller has to make its own query. Deferred work must have been run. */
export function prefetched(
  context: SelectorContext,
  shape: Shape,
  selection: Selection,
  need: Need,
): MaybePromise<Answer> {
  const conjuncts = conjunctsOf(selection.selector);
  if (!context.mayReorder || !conjuncts.some((each) => keyIn(shape, each) !== undefined))
    return undefined;
  const { isView, hasSideEffects } = context.tables.of(shape);
  const isPlain =
    !isView && !hasSideEffects && partnersRead(shape, selection.selector).length === 0;
  if (!isPlain || shape.accessOf(context.actor.role) === 'none') return undefined;

  let patterns = patternsOfWork.get(context.work);
  if (!patterns) patternsOfWork.set(context.work, (patterns = new Map<string, Pattern>()));
  const form = `${shape.name} ${conjuncts.map(formOf).join()}`;
  let pattern = patterns.get(form);
  if (!pattern) patterns.set(form, (pattern = new Pattern(context, shape)));
  return pattern.answer(selection, conjuncts, need);
}

function formOf(conjunct: Selector): string {
  if ('attribute' in conjunct) return `${conjunct.kind} ${conjunct.attribute}`;
  return 'relationship' in conjunct ? conjunct.relationship : conjunct.kind;
}

interface Loaded {
  readonly batch: ObjectBatch | CountBatch;
  /** Of the key among the conjuncts. */
  readonly position: number;
  /** The conjuncts that the batch was read with, each at its position. */
  readonly common: readonly (Selector | undefined)[];
  readonly unseenChanges: number;
}

class Pattern {
  private previous: readonly Selector[] = [];
  private loaded: Loaded | undefined;
  private readonly predictor = new KeyPredictor();
  private credit = 0;
  private requiredCredit = leastCredit;
  private rowsPerKey = 1;
  private wasLastLoaded = false;
  /** Whether the keys have turned out to have too many objects for a count to read them. */
  private isDense = false;

  constructor(
    private readonly context: SelectorContext,
    private readonly shape: Shape,
  ) {}

  answer(selection: Selection, conjuncts: readonly Selector[], need: Need): MaybePromise<Answer> {
    const { previous } = this;
    this.previous = conjuncts;
    this.credit += rowsPerQuery;
    const find = () => this.find(selection, conjuncts, need);
    return andThen(flushFor(this.context, []), () => {
      const found = find();
      if (found !== undefined || this.credit < this.requiredCredit) return found;
      return this.load(previous, conjuncts, need).then(find);
    });
  }

  private find({ selector, order }: Selection, conjuncts: readonly Selector[], need: Need): Answer {
    const { loaded, shape } = this;
    if (!loaded) return undefined;
    const { batch, position, common } = loaded;
    const key = keyIn(shape, conjuncts[position] as Selector);
    const isCovered = common.every(
      (each, index) => !each || isDeepStrictEqual(each, conjuncts[index]),
    );
    if (key === undefined || !isCovered) return undefined;
    if (loaded.unseenChanges !== this.unseenChanges(conjuncts, common, position)) return undefined;
    if (batch.kind === 'counts') return need === 'count' ? batch.get(key) : undefined;

    if (batch.catchUp()) this.forgetOnUndo();
    const candidates = batch.get(key);
    const items = conjuncts.length > 1 ? candidates?.filter(testOf(selector, shape)) : candidates;
    if (items && need === 'all') this.credit += 2 * items.length;
    return items && items.length > 1 ? items.sort(comparisonOf(shape, order)) : items;
  }

  private async load(
    previous: readonly Selector[],
    conjuncts: readonly Selector[],
    need: Need,
  ): Promise<void> {
    const { shape } = this;
    const varies = conjuncts.map((each, index) => !isDeepStrictEqual(each, previous[index]));
    const keyed = conjuncts.flatMap((each, index) =>
      keyIn(shape, each) === undefined ? [] : index,
    );
    const position = keyed.find((index) => varies[index]) ?? keyed[0] ?? 0;
    const conjunct = conjuncts[position] as Selector;
    const common = conjuncts.map((each, index) =>
      index === position || varies[index] ? undefined : each,
    );
    const member = keyMemberOf(shape, conjunct);
    const key = keyIn(shape, conjunct) as Key;
    const before = previous[position] && keyIn(shape, previous[position]);

    const perKey = need === 'all' ? 1 + 2 * this.rowsPerKey : 2;
    const count = Math.min(Math.min(this.credit, maxRows) / perKey, maxKeys);
    const keys = this.predictor.predict(
      [before, key],
      member.type,
      count,
      this.keySources(conjunct, key),
    );
    const request = { shape, member, keys, common: common.filter((each) => each !== undefined) };
    const mayCount = need === 'count' && request.common.length === conjuncts.length - 1;
    const batch = await this.loadBatch(request, need, mayCount);
    const mayRetry = this.wasLastLoaded && keys !== undefined && need === 'all';
    this.wasLastLoaded = batch !== undefined;
    if (!batch) {
      // An overflow wastes up to the whole credit. It has also corrected `rowsPerKey`, so the first in a
      // row pays half of that and tries fewer keys. Any other waits until as much has been earned again.
      if (mayRetry) this.credit = Math.floor(this.credit / 2);
      else this.requiredCredit = 2 * this.credit;
      return;
    }
    this.credit -= rowsPerQuery + (keys?.length ?? 0) + batch.size;
    this.requiredCredit = leastCredit;
    this.loaded = {
      batch,
      position,
      common,
      unseenChanges: this.unseenChanges(conjuncts, common, position),
    };
    this.forgetOnUndo();
  }

  private async loadBatch(
    request: BatchRequest,
    need: Need,
    mayCount: boolean,
  ): Promise<Loaded['batch'] | undefined> {
    const { context, credit } = this;
    const { keys } = request;
    const limit = Math.min(
      credit,
      maxRows,
      keys && need !== 'all' ? sparseRowsPerKey * keys.length : Infinity,
    );
    // An object keeps the values that it was read with, so it must not be read before a write changes it.
    const mayLoad = !context.tables.hasSideEffects || context.session.isolation === 'snapshot';
    if (
      mayLoad &&
      !(mayCount && this.isDense) &&
      (keys ?? (await hasAtMost(context, request, limit)))
    ) {
      const batch = await ObjectBatch.load(context, request, limit);
      // The estimate falls slowly, because a few keys without rows say little of the next.
      if (keys)
        this.rowsPerKey = Math.max((batch?.size ?? 4 * limit) / keys.length, this.rowsPerKey / 2);
      if (batch) return batch;
      this.isDense = true;
    }
    if (!mayCount) return undefined;
    if (keys) return CountBatch.load(context, request);
    // Only a loop that leaves the type alone gains from its counts, so they use up all the credit.
    if (!(await hasAtMost(context, request, credit * countedPerRow))) return undefined;
    this.credit = 0;
    return CountBatch.load(context, request);
  }

  /** A reference is usually to one of a group of objects that were loaded together. */
  private keySources(conjunct: Selector, key: Key): (readonly unknown[])[] {
    const { work } = this.context;
    if (conjunct.kind !== 'related') return work.loops;
    const partner = work
      .identityMap(this.shape.end(conjunct.relationship).target)
      .get(key as string);
    return partner?.fetchGroup ? [...work.loops, partner.fetchGroup.members] : work.loops;
  }

  private unseenChanges(
    conjuncts: readonly Selector[],
    common: Loaded['common'],
    position: number,
  ): number {
    const { context, shape } = this;
    const operands = conjuncts.filter((_, index) => index === position || common[index]);
    return (
      context.work.sideEffectCount +
      countUntrackedChanges(context, shape, { kind: 'and', operands })
    );
  }

  /** Undoing leaves no entry in the journal, and forgets the objects that were read meanwhile. */
  private forgetOnUndo(): void {
    this.context.undo.steps?.push(() => (this.loaded = undefined));
  }
}
