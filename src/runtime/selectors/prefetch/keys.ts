/** A lookup is a selector that asks for one value of an attribute or a reference: its key. */
import {
  columnName,
  type Comparand,
  idColumn,
  quoteName,
  type ScalarType,
  type Selector,
} from '../../../model/index.ts';
import type { Entity } from '../../entities/entity.ts';
import type { Shape } from '../../entities/shape.ts';
import { foreignKeyOf } from '../../sql/tables.ts';

export type Key = Comparand;

/** The attribute or the reference that a lookup goes by. */
export interface KeyMember {
  readonly name: string;
  /** Of the row `t`. */
  readonly column: string;
  readonly type: ScalarType;
  keyOf(entity: Entity): Key | null;
  /** Matches the objects that have any of the keys. */
  among(keys: readonly Key[]): Selector;
}

/** The conditions that must all hold. */
export function conjunctsOf(selector: Selector): Selector[] {
  return selector.kind === 'and' ? selector.operands.flatMap(conjunctsOf) : [selector];
}

/** Equal values of these types are the same to PostgreSQL and to a `Map`. Decimals and times are not. */
const keyKinds: readonly string[] = ['string', 'enum', 'uuid', 'int', 'bigint', 'bool', 'date'];

export function keyIn(shape: Shape, conjunct: Selector): Key | undefined {
  if (conjunct.kind === 'related') {
    const { ids, relationship } = conjunct;
    return ids !== 'any' && ids.length === 1 && shape.end(relationship).refers ? ids[0] : undefined;
  }
  if (conjunct.kind !== 'compare' || conjunct.operator !== '=') return undefined;
  const { kind } = conjunct.type;
  const own =
    conjunct.attribute === '_id' ? 'uuid' : shape.findField(conjunct.attribute)?.type.kind;
  const isKey = keyKinds.includes(kind) && own === kind;
  return isKey ? (conjunct.value ?? undefined) : undefined;
}

const idMember: KeyMember = {
  name: '_id',
  column: `t.${idColumn}`,
  type: { kind: 'uuid' },
  keyOf: ({ id }) => id,
  among: (values) => ({ kind: 'in', attribute: '_id', values, type: { kind: 'uuid' } }),
};

/** For a conjunct that has a key. */
export function keyMemberOf(shape: Shape, conjunct: Selector): KeyMember {
  if (conjunct.kind === 'related') {
    const end = shape.end(conjunct.relationship);
    return {
      name: end.name,
      column: `t.${quoteName(foreignKeyOf(end))}`,
      type: { kind: 'uuid' },
      keyOf: (entity) => entity.referencedId(end),
      among: (ids) => ({ kind: 'related', relationship: end.name, ids: ids as string[] }),
    };
  }
  if (conjunct.kind !== 'compare') throw new Error('Only a comparison or a relationship has a key');
  if (conjunct.attribute === '_id') return idMember;
  const field = shape.field(conjunct.attribute);
  return {
    name: field.name,
    column: `t.${quoteName(columnName(field))}`,
    type: field.type,
    keyOf: (entity) => entity.slot(field) as Key | null,
    among: (values) => ({ kind: 'in', attribute: field.name, values, type: field.type }),
  };
}
