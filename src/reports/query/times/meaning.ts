/** What a time in a query's result stands for, which its SQL type alone does not say. */

export interface Meaning {
  /** As far as it decides which form of an operator PostgreSQL takes. */
  readonly type: 'date' | 'timestamp' | 'timestamptz' | 'number' | 'other';
  /**
   * - `utc`: a moment, whose digits are in UTC. It is moved to the reader's zone.
   * - `local`: a day or a wall-clock time. It is shown as it is.
   * - `none`: a constant, or no time at all. It takes the clock of whatever it is combined with.
   */
  readonly clock: 'utc' | 'local' | 'none' | 'unknown';
  /** The query gives a stored time, which is in UTC, as if it were in another zone. */
  readonly isMisplaced?: boolean;
  /** The constant that the query adds to a moment, which may be meant as a zone's offset. */
  readonly addedMinutes?: number;
}

export const unknown: Meaning = { type: 'other', clock: 'unknown' };
export const noTime: Meaning = { type: 'other', clock: 'none' };
export const number: Meaning = { type: 'number', clock: 'none' };
export const day: Meaning = { type: 'date', clock: 'local' };
export const moment: Meaning = { type: 'timestamptz', clock: 'utc' };

/** In the order in which PostgreSQL widens them. */
const types = ['other', 'number', 'date', 'timestamp', 'timestamptz'] as const;

/** A value of this type that is stored, or that is bound as a parameter. */
export function meaningOfType(name: string): Meaning {
  if (name === 'date') return day;
  if (name === 'timestamp' || name === 'timestamptz') return { type: name, clock: 'utc' };
  return /^(?:int\d|float\d|numeric)$/.test(name) ? number : noTime;
}

export const isTime = ({ type }: Meaning) => type !== 'number' && type !== 'other';

/** A value that may be any of these. */
export function anyOf(meanings: readonly Meaning[]): Meaning {
  const [clock = 'none', other] = new Set(
    meanings.flatMap((each) => (each.clock === 'none' ? [] : each.clock)),
  );
  return {
    type: types.findLast((type) => meanings.some((each) => each.type === type)) ?? 'other',
    clock: other ? 'unknown' : clock,
    isMisplaced: meanings.some((each) => each.isMisplaced),
    addedMinutes: meanings.find((each) => each.addedMinutes)?.addedMinutes,
  };
}

/** `AT TIME ZONE` turns a `timestamp` into a moment, and a moment or a date into a `timestamp`. */
export function atTimeZone(value: Meaning, isUtc: boolean): Meaning {
  const { type, clock, addedMinutes, isMisplaced } = value;
  if (type === 'timestamp')
    return { ...moment, isMisplaced: isMisplaced || (!isUtc && clock === 'utc' && !addedMinutes) };
  // The type of the result is not known either, but both types have the same digits in UTC.
  if (type === 'other' && clock === 'unknown') return isUtc ? { type, clock: 'utc' } : unknown;
  if (!isUtc) return local(value);
  return { ...value, type: 'timestamp', clock: clock === 'none' ? 'utc' : clock };
}

/** What has been added to it is then no guess at a zone, since it is not moved again. */
export function local({ isMisplaced }: Meaning): Meaning {
  return { type: 'timestamp', clock: 'local', isMisplaced };
}
