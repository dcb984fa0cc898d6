/** Changes made by hand: how a schema differs from the way that the last migration left it. */
import type { Catalogue } from './catalogue.ts';
import { digest } from './sql.ts';

export interface Snapshot {
  /** PostgreSQL's major version. Each words definitions in its own way. */
  readonly server: number;
  /** From a label to a digest of the definition. */
  readonly digests: Readonly<Record<string, string>>;
}

export interface Drift {
  readonly label: string;
  readonly was: 'added' | 'changed' | 'removed';
}

export function snapshotOf({ definitions }: Catalogue, server: number): Snapshot {
  const digests = [...definitions].map(
    ([label, text]) => [label, digest(text).slice(0, 12)] as const,
  );
  return { server, digests: Object.fromEntries(digests) };
}

export function driftBetween(before: Snapshot, now: Snapshot): Drift[] {
  const labels = new Set([...Object.keys(before.digests), ...Object.keys(now.digests)]);
  return [...labels].sort().flatMap((label): Drift[] => {
    const [then, present] = [before.digests[label], now.digests[label]];
    if (then === undefined) return [{ label, was: 'added' }];
    if (present === undefined) return [{ label, was: 'removed' }];
    return then !== present && before.server === now.server ? [{ label, was: 'changed' }] : [];
  });
}

/** One line each, leaving out what merely came or went with its table. */
export function describeDrift(drift: readonly Drift[]): string[] {
  const whole = new Set(
    drift.flatMap(({ label, was }) =>
      was === 'changed' ? [] : (/^(?:\w+ )?(?:table|view) (.+)$/.exec(label)?.[1] ?? []),
    ),
  );
  return drift
    .filter(({ label }) => !whole.has(/ (\S+)\./.exec(label)?.[1] ?? ''))
    .map(({ label, was }) => `The ${label} was ${was} by hand`);
}
