let busySince: number | undefined;

/** How long the event loop has gone without a turn, counted from the first call since its last. */
export function busyMilliseconds(now: number): number {
  if (busySince === undefined) {
    busySince = now;
    setImmediate(() => (busySince = undefined));
  }
  return now - busySince;
}
