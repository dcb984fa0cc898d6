/** Whether an index that is not derived already gives a query what it needs. */
import { createdColumn, type IndexKey, type IndexNeed, keysOf } from '../../model/index.ts';
import { isDerived } from '../schema/derived-indexes.ts';
import type { LiveIndex, LiveKey } from './existing.ts';

export function isServed(need: IndexNeed, indexes: readonly LiveIndex[]): boolean {
  const withoutFlags = { ...need, equal: need.equal.filter(({ flag }) => !flag) };
  return indexes
    .filter((index) => index.valid && !isDerived(index))
    .some(
      (index) => hasRivalOrder(index, need) || serves(index, need) || serves(index, withoutFlags),
    );
}

/**
 * For the sake of a derived index the runtime words these two orders in another way, after which no
 * query would get them from the user's index. So they are left to the user.
 */
function hasRivalOrder({ keys }: LiveIndex, need: IndexNeed): boolean {
  if (keysOf(need).length === 0) return keys.some(({ expression }) => expression === createdColumn);
  return need.order.some((key) => key.text && keys.some((live) => sorts(live, key)));
}

/** An index need not have the natural order: the rows that tie are few enough to sort. */
function serves(index: LiveIndex, { equal, range, order }: IndexNeed): boolean {
  const { keys, method, unique, predicate } = index;
  if (method !== 'btree' && method !== 'hash') return false;
  const nonNull = /^"?(\w+)"? IS NOT NULL$/.exec(predicate ?? '')?.[1];
  if (predicate !== null && ![...equal, range].some((key) => key && key.column === nonNull))
    return false;

  const isFixed = (live: LiveKey) => equal.some((key) => equates(live, key));
  if (unique && keys.every(isFixed)) return true;
  const leading = keys.slice(0, equal.length);
  if (!equal.every((key) => leading.some((live) => equates(live, key)))) return false;
  const [next, [sort]] = [keys[equal.length], order];
  if (!range && !sort) return equal.length > 0;
  if (!next || method !== 'btree') return false;
  if (sort) return sorts(next, sort);
  return (
    next.expression === range?.column && (!range.text || next.pattern || next.collation === 'C')
  );
}

/** Equality is tested in the column's own collation. */
function equates({ expression, collation }: LiveKey, { column, text }: IndexKey): boolean {
  return expression === column && (!text || collation === 'default');
}

/** In either direction, since an index can be read backwards. Nulls must come after every value. */
function sorts(live: LiveKey, { column, text }: IndexKey): boolean {
  if (live.descending !== live.nullsFirst || live.pattern) return false;
  if (text && live.collation !== 'C') return false;
  return (
    live.expression.replace(/"|::text/g, '') === (text === 'lower' ? `lower(${column})` : column)
  );
}
