import { compareText } from './text.ts';

/**
 * Orders two values of one type as PostgreSQL does: null comes last, NaN just before it, and text
 * goes by code point. Values that have no order count as equal.
 */
export function compareValues(a: unknown, b: unknown): number {
  if (a === b) return 0;
  if (a === null || b === null) return a === null ? 1 : -1;
  if (typeof a === 'string') return typeof b === 'string' ? compareText(a, b) : 0;
  if (typeof a === 'object') return 0;
  if ((a as number) < (b as number)) return -1;
  if ((a as number) > (b as number)) return 1;
  return Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}
