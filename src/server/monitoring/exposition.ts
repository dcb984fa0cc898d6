/** Metrics as plain data, which can pass between processes, and Prometheus's text format for them. */
type Labels = Readonly<Record<string, string>>;

export interface Sample {
  /** What a histogram adds to its family's name. */
  readonly suffix?: string;
  readonly labels: Labels;
  readonly value: number;
}

export interface Family {
  readonly name: string;
  readonly type: 'counter' | 'gauge' | 'histogram';
  readonly help: string;
  readonly samples: readonly Sample[];
}

/** A counter if its name says so, and otherwise a gauge. Several values are told apart by `label`. */
export function measure(
  name: string,
  help: string,
  values: number | Readonly<Record<string, number>>,
  label = 'state',
): Family {
  const samples =
    typeof values === 'number'
      ? [{ labels: {}, value: values }]
      : Object.entries(values).map(([key, value]) => ({ labels: { [label]: key }, value }));
  return { name, type: name.endsWith('_total') ? 'counter' : 'gauge', help, samples };
}

/** Each worker keeps its own series. A sum would fall when one is replaced, and Prometheus would misread that. */
export function mergeFamilies(byWorker: ReadonlyMap<number, readonly Family[]>): Family[] {
  const merged = new Map<string, Family>();
  for (const [worker, families] of byWorker) {
    for (const family of families) {
      const before = merged.get(family.name)?.samples ?? [];
      const own = family.samples.map((sample) => ({
        ...sample,
        labels: { ...sample.labels, worker: String(worker) },
      }));
      merged.set(family.name, { ...family, samples: [...before, ...own] });
    }
  }
  return [...merged.values()];
}

export function exposition(families: readonly Family[]): string {
  const lines = families.flatMap(({ name, type, help, samples }) => [
    `# HELP ${name} ${help}`,
    `# TYPE ${name} ${type}`,
    ...samples.map(
      ({ suffix = '', labels, value }) => `${name}${suffix}${braced(labels)} ${value}`,
    ),
  ]);
  return `${lines.join('\n')}\n`;
}

function braced(labels: Labels): string {
  const pairs = Object.entries(labels).map(
    ([name, text]) => `${name}="${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`,
  );
  return pairs.length > 0 ? `{${pairs.join(',')}}` : '';
}
