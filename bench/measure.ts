export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

/** The median milliseconds of each contender. They take turns, so that noise falls on all alike. */
export async function race<Name extends string>(
  contenders: Record<Name, () => unknown>,
  rounds = 7,
): Promise<Record<Name, number>> {
  const laps = Object.entries<() => unknown>(contenders).map(([name, run]) => ({
    name,
    run,
    times: [] as number[],
  }));
  for (let round = 0; round < rounds; round++) {
    for (const { run, times } of laps) {
      const start = performance.now();
      await run();
      times.push(performance.now() - start);
    }
  }
  return Object.fromEntries(laps.map(({ name, times }) => [name, median(times)])) as Record<
    Name,
    number
  >;
}

interface Comparison {
  ours: number;
  baseline: number;
  unit: string;
  atMost?: number;
  atLeast?: number;
}

/** Prints a figure as a ratio to its baseline. A missed target fails the run. */
export function report(work: string, { ours, baseline, unit, atMost, atLeast }: Comparison): void {
  const ratio = ours / baseline;
  const met = ratio <= (atMost ?? Infinity) && ratio >= (atLeast ?? 0);
  const target = atMost ? `at most ${atMost}` : atLeast ? `at least ${atLeast}` : undefined;
  const figure = (value: number) => `${value.toFixed(value < 100 ? 1 : 0)} ${unit}`;
  const verdict = target ? ` (${target}: ${met ? 'met' : 'MISSED'})` : '';
  console.log(`  ${work}: ${figure(ours)} / ${figure(baseline)} = ${ratio.toFixed(2)}${verdict}`);
  if (!met) process.exitCode = 1;
}
