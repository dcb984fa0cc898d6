/** Decides which keys an index must have to answer a query. */
import {
  columnName,
  idColumn,
  type IndexKey,
  type IndexNeed,
  linkStorage,
  maxIndexKeys,
  type ObjectType,
  type SortKey,
} from '../../model/index.ts';
import type { Condition } from './conditions.ts';
import type { Query, Use } from './flow.ts';

/** A widget sorts text in lower case. */
export interface Sort extends SortKey {
  readonly ignoreCase?: boolean;
}

export interface Reading extends Query {
  readonly order: readonly Sort[];
  readonly use: Use;
}

/**
 * A `flag` is a bool or an enum, which has too few values to be worth an index of its own. A
 * `reference` has an index already, and a `unique` column one that gives a single row.
 */
type Role = 'value' | 'flag' | 'reference' | 'unique';

interface Test {
  /** An `instant` is equality with a datetime, which SQL sees as a range of one millisecond. */
  readonly kind: 'equal' | 'list' | 'instant' | 'range';
  readonly role: Role;
  readonly key: IndexKey;
}

export function needsOf(object: ObjectType, reading: Reading): IndexNeed[] {
  const tests = testsOf(object, reading.conditions);
  if (!tests.some(isSelective)) {
    // PostgreSQL answers a union from indexes only if every branch has one.
    for (const union of reading.conditions.filter((each) => each.kind === 'union')) {
      if (union.branches.every((branch) => testsOf(object, branch).some(isSelective)))
        return union.branches.flatMap((conditions) =>
          needsOf(object, { ...reading, conditions, use: 'all' }),
        );
    }
  }
  const path = accessPath(object, tests, reading);
  // Only the values decide whether it is faster to follow the order or to read the range.
  const ranged = path?.order.length ? accessPath(object, tests, { ...reading, use: 'all' }) : path;
  const paths = ranged !== path && ranged?.range ? [path, ranged] : [path];
  return paths.flatMap((each) => (each ? { ...each, ...reading.place } : []));
}

const isSelective = ({ role }: Test) => role !== 'flag';

type AccessPath = Omit<IndexNeed, 'file' | 'line'>;

function accessPath(
  object: ObjectType,
  tests: readonly Test[],
  { order: sorts, use }: Reading,
): AccessPath | undefined {
  if (tests.some(({ role, kind }) => role === 'unique' && kind !== 'range')) return undefined;
  const fixed = (role: Role) =>
    tests.filter((test) => test.role === role && (test.kind === 'equal' || test.kind === 'list'));
  const [values, references] = [fixed('value'), fixed('reference')];
  const instant = tests.find(({ kind }) => kind === 'instant');
  const range = instant ?? tests.find(({ kind, role }) => kind === 'range' && role === 'value');
  const isNarrowed = values.length + references.length > 0;

  // Rows that a key has picked out are sorted quickly, so their order counts only if few are wanted.
  const wantsOrder = use === 'few' || (use === 'loop' && !isNarrowed && !range);
  const canOrder = !instant && [...values, ...references].every(({ kind }) => kind === 'equal');
  const order = wantsOrder && canOrder ? orderKeys(object, sorts, tests) : undefined;

  const isSorted = order !== undefined && order.keys.length > 0;
  if (values.length === 0 && !isSorted && !range) {
    const isNatural = order?.complete && !isNarrowed;
    return isNatural ? { equal: [], order: [], naturalOrder: true } : undefined;
  }
  // Flags only set apart the rows of a range or an order, where there is nothing better to do that.
  const flags = fixed('flag').filter(({ kind }) => kind === 'equal');
  const equal = distinct(isNarrowed ? [...values, ...references] : flags).slice(
    0,
    maxIndexKeys - (isSorted || range ? 1 : 0),
  );
  if (range && !isSorted) return { equal, range: range.key, order: [], naturalOrder: false };
  const keys = order?.keys.slice(0, maxIndexKeys - equal.length) ?? [];
  const naturalOrder = order?.complete === true && keys.length === order.keys.length;
  return { equal, order: keys, naturalOrder };
}

function distinct(tests: readonly Test[]): IndexKey[] {
  return [...new Map(tests.map(({ key }) => [key.column, key])).values()];
}

/** The leading keys of an order that an index can hold, and whether they are all of it. */
function orderKeys(object: ObjectType, sorts: readonly Sort[], tests: readonly Test[]) {
  const keys: IndexKey[] = [];
  for (const { attribute, descending, ignoreCase } of sorts) {
    const column = columnOf(object, attribute);
    if (!column || column.role === 'unique' || column.role === 'reference')
      return { keys, complete: false };
    const { key, role } = column;
    if (role === 'flag' && keys.length === 0) return { keys, complete: false };
    if (tests.some((test) => test.kind === 'equal' && test.key.column === key.column)) continue;
    if (key.text) {
      // Texts that start alike are left for the query to sort, so no key can follow one. By itself
      // it serves both directions.
      const text = ignoreCase ? 'lower' : key.text;
      keys.push({ ...key, text, descending: descending && keys.length > 0 });
      return { keys, complete: false };
    }
    keys.push({ ...key, descending });
  }
  return { keys, complete: true };
}

function testsOf(object: ObjectType, conditions: readonly Condition[]): Test[] {
  return conditions.flatMap((condition): Test[] => {
    if (condition.kind === 'union') return [];
    const column = columnOf(object, condition.member);
    if (!column) return [];
    const { kind, as } = condition;
    // These two convert the column before they compare it, which its index cannot follow.
    if (as === 'decimal' && column.type !== 'decimal') return [];
    if (as === 'datetime' && kind === 'list') return [];
    return [{ ...column, kind: as === 'datetime' && kind === 'equal' ? 'instant' : kind }];
  });
}

function columnOf(
  { attributes, relationships }: ObjectType,
  member: string,
): { key: IndexKey; role: Role; type?: string } | undefined {
  if (member === '_id') return { key: { column: idColumn, member }, role: 'unique' };
  const end = relationships.find(({ name }) => name === member);
  if (end) {
    const storage = linkStorage(end);
    // The other kinds of link are followed from the partner, by an index that they have.
    if (storage.kind !== 'own-column') return { key: { column: idColumn, member }, role: 'unique' };
    const role = end.multiplicity === 'OneToOne' ? 'unique' : 'reference';
    return { key: { column: storage.column, member }, role };
  }
  const type = attributes.find(({ name }) => name === member)?.type.kind;
  if (!type || type === 'blob' || type === 'json' || type === 'jsonarray') return undefined;
  const flag = type === 'bool' || type === 'enum';
  const key: IndexKey = {
    column: columnName({ name: member }),
    member,
    ...((type === 'string' || type === 'enum') && { text: 'exact' }),
    ...(flag && { flag }),
  };
  return { key, role: flag ? 'flag' : 'value', type };
}
