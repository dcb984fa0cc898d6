/** Gives the values of `_tstamp_`, which keep rows in the order in which they were saved. */

let lastMicrosecond = 0;

/** The first of that many microseconds since 1970, each later than any that this process has given. */
export function reserveStamps(count: number): number {
  const first = Math.max(lastMicrosecond + 1, Date.now() * 1000);
  lastMicrosecond = first + count - 1;
  return first;
}

/** A stamp further ahead than this was written by hand, and not by another process's clock. */
const greatestSkewMicroseconds = 5_000_000;

/**
 * A `_tstamp_` later than any before it, so that rows keep the order of saving. `seen` is the
 * latest that the transaction has read, which another process may have given in this millisecond.
 */
export function nextStamp(seen = ''): string {
  const stamp = stampAt(reserveStamps(1));
  if (stamp > seen) return stamp;
  const fraction = Number(seen.slice(20).padEnd(6, '0'));
  const microsecond = Date.parse(`${seen.slice(0, 10)}T${seen.slice(11, 19)}Z`) * 1000 + fraction;
  if (!(microsecond < Date.now() * 1000 + greatestSkewMicroseconds)) return stamp;
  lastMicrosecond = Math.max(lastMicrosecond, microsecond);
  return stampAt(reserveStamps(1));
}

/** Many rows are saved in one millisecond, and formatting it is slow. */
let formatted = { millisecond: 0, text: '' };

function stampAt(microsecond: number): string {
  const millisecond = Math.floor(microsecond / 1000);
  if (millisecond !== formatted.millisecond) {
    const iso = new Date(millisecond).toISOString();
    formatted = { millisecond, text: `${iso.slice(0, 10)} ${iso.slice(11, 23)}` };
  }
  return formatted.text + String(microsecond % 1000).padStart(3, '0');
}
