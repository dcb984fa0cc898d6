/** What emitted code calls for the parts of the language that are not built-ins, such as `a.b = c`. */
import type { Operation, Selector } from '../../model/index.ts';
import { assignMany } from '../collections/modify.ts';
import { entitiesIn, itemsOf, scan } from '../collections/read.ts';
import { readBlob } from '../entities/attributes.ts';
import { Collection, listOf, relatedTo, selectionOf } from '../entities/collection.ts';
import { Entity } from '../entities/entity.ts';
import type { End, Shape } from '../entities/shape.ts';
import type { Value } from '../entities/value.ts';
import { assign } from '../lifecycle/assign.ts';
import { readOne } from '../lifecycle/lazy-loading.ts';
import { markOrigin, type Origin } from '../lifecycle/missing-saves.ts';
import { loadPhrase } from '../lifecycle/phrase-loading.ts';
import { noteLocal } from '../lifecycle/program-state.ts';
import { assignOne } from '../lifecycle/relate.ts';
import { enterTry, isCatchable, isCaught, leaveTry } from '../lifecycle/try-blocks.ts';
import { andThen } from '../maybe-promise.ts';
import { ProgramError, ThrownError } from '../program-error.ts';
import { type Blob, sameBlob } from '../values/blob.ts';
import { jsonEqual, type JsonValue } from '../values/json.ts';
import { compareText } from '../values/text.ts';
import type { BuiltInContext } from './context.ts';

function fail(message: string): never {
  throw new ProgramError(message);
}

const byZero = 'Division by zero';

export const operations = {
  throwNull: (_, message: string) => fail(message),
  throwUnsupported: (_, name: string) => fail(`${name} is not supported by this toolchain yet`),

  divideInt: (_, a: number, b: number) => (b === 0 ? fail(byZero) : (a / b) | 0),
  remainderInt: (_, a: number, b: number) => (b === 0 ? fail(byZero) : (a % b) | 0),
  divideBigint: (_, a: bigint, b: bigint) => (b === 0n ? fail(byZero) : BigInt.asIntN(64, a / b)),
  remainderBigint: (_, a: bigint, b: bigint) => (b === 0n ? fail(byZero) : a % b),

  orderText: (_, a: string | null, b: string | null) =>
    a === null || b === null ? NaN : compareText(a, b),
  sameObject: (_, a: Entity | null, b: Entity | null) => a?.id === b?.id,
  sameJson: (_, a: JsonValue, b: JsonValue) => jsonEqual(a, b),
  sameBlob: (_, a: Blob | null, b: Blob | null) => sameBlob(a, b),

  readBlob: (_, entity: Entity, slot: number) => readBlob(entity, slot),
  assign,
  readOne,
  readMany: (_, entity: Entity, end: End) => relatedTo(entity, end),
  loadPhrase,
  assignOne,
  assignMany,
  markOrigin: (context, made: Entity | Collection | null, origin: Origin) => {
    const list = made instanceof Collection && made.source.kind === 'list' ? made.source.items : [];
    for (const entity of made instanceof Entity ? [made] : list)
      if (entity) markOrigin(context, entity, origin);
    return made;
  },
  filledIn: (context, site: number) => context.work.implicitSaves.filledIn(site),
  enterTry,
  leaveTry,
  noteLocal,

  emptyCollection: (_, shape: Shape) => listOf(shape),
  select: (_, shape: Shape, selector: Selector) => selectionOf(shape, selector),
  partnerIs: (_, relationship: string, partner: Entity | null): Selector =>
    partner
      ? { kind: 'related', relationship, ids: [partner.id] }
      : { kind: 'not', operand: { kind: 'related', relationship, ids: 'any' } },
  idsOfObject: (_, entity: Entity | null) => (entity ? [entity.id] : []),
  idsOfUser: ({ actor: { user } }, shape: Shape) => (user?.object === shape.name ? [user.id] : []),
  idsOfCollection: (context, collection: Collection) =>
    andThen(entitiesIn(context, collection), (entities) => entities.map(({ id }) => id)),
  copyElements: (context, collection: Collection | Value[]) =>
    Array.isArray(collection)
      ? collection.slice()
      : andThen(itemsOf(context, collection), (items) => items.slice()),
  noteLoop: (context, elements: readonly Value[]) => {
    context.work.noteLoop(elements);
    return elements;
  },
  scan,

  exception: (_, thrown: ProgramError | string | null) =>
    thrown instanceof ProgramError ? thrown : new ThrownError(thrown ?? 'null'),
  isCatchable: (_, error: unknown) => isCatchable(error),
  isCaught: (_, error: unknown) => isCaught(error),
  messageOf: (_, error: ProgramError) => error.message,
  descriptionOf: (_, error: ProgramError) => `Exception: ${error.message}`,
} satisfies Record<Operation, (context: BuiltInContext, ...given: never[]) => unknown>;
