/** Which lines and functions a run has reached, from the counters of a program that counts. */
import { type App, entryPoints, memberName, type Probe, testUserPurpose } from '../model/index.ts';

export interface FileCoverage {
  readonly file: string;
  /** How often each line that has a statement was run, in the order of the lines. */
  readonly lines: ReadonlyMap<number, number>;
  readonly functions: readonly { name: string; line: number; calls: number }[];
}

/** The tests themselves are left out, and so is all else in a folder named `tests`. */
export function coverageOf(app: App): FileCoverage[] {
  const tests = new Set(entryPoints(app, 'test').map((entry) => entry.function));
  const files = new Map<string, { lines: Map<number, number>; functions: Map<string, Probe> }>();
  for (const probe of [...app.program.probes].sort((a, b) => a.line - b.line)) {
    const owner = app.functions[probe.function];
    if (!owner || tests.has(owner) || testUserPurpose(owner)) continue;
    if (/(^|\/)tests\//.test(owner.file)) continue;
    let file = files.get(owner.file);
    if (!file) files.set(owner.file, (file = { lines: new Map(), functions: new Map() }));
    const { lines, functions } = file;
    lines.set(probe.line, Math.max(lines.get(probe.line) ?? 0, probe.count));
    // Overloads and an object's restrictions share a name, which lcov does not allow.
    const name = memberName(owner);
    if (probe.isEntry) functions.set(functions.has(name) ? `${name}#${owner.index}` : name, probe);
  }
  return [...files]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([file, { lines, functions }]) => ({
      file,
      lines,
      functions: Array.from(functions, ([name, { line, count }]) => ({ name, line, calls: count })),
    }));
}

export function summaryOf({ file, lines, functions }: FileCoverage) {
  const uncoveredLines = [...lines].flatMap(([line, count]) => (count === 0 ? line : []));
  return {
    file,
    lines: lines.size,
    coveredLines: lines.size - uncoveredLines.length,
    functions: functions.length,
    coveredFunctions: functions.filter(({ calls }) => calls > 0).length,
    uncoveredLines,
  };
}

/** As lcov's tracefile, with paths that are relative to the project. */
export function lcovText(files: readonly FileCoverage[]): string {
  const records = files.flatMap((file) => {
    const summary = summaryOf(file);
    return [
      'TN:',
      `SF:${file.file}`,
      ...file.functions.map(({ name, line }) => `FN:${line},${name}`),
      ...file.functions.map(({ name, calls }) => `FNDA:${calls},${name}`),
      `FNF:${summary.functions}`,
      `FNH:${summary.coveredFunctions}`,
      ...Array.from(file.lines, ([line, count]) => `DA:${line},${count}`),
      `LF:${summary.lines}`,
      `LH:${summary.coveredLines}`,
      'end_of_record',
    ];
  });
  return records.map((line) => `${line}\n`).join('');
}
