import type { Problem } from './csv-error.ts';

/** A doubt about something that was read all the same. Its remedy names what settles it. */
export interface Warning extends Problem {
  /** How many further rows raised the same doubt. Only the last one that is listed has it. */
  readonly more?: number;
}

/** How many warnings of one kind are listed for one column. The others are only counted. */
const listedPerColumn = 10;

interface Series {
  readonly listed: Problem[];
  lastLine: number;
  more: number;
}

/** The doubts about one file. Its size does not grow with the file. */
export class Warnings {
  private readonly series = new Map<string, Series>();

  /** `onWarning` hears each one that is listed. */
  constructor(private readonly onWarning?: (warning: Problem) => void) {}

  /**
   * `kind` is any name for the doubt. Warnings of one kind and column must come in the order of
   * their lines: a file may be read twice, and so one that goes back is taken for a repeat.
   */
  add(kind: string, warning: Problem): void {
    const key = `${kind} ${warning.column ?? ''}`;
    let series = this.series.get(key);
    if (!series) this.series.set(key, (series = { listed: [], lastLine: -1, more: 0 }));
    const { line = 0 } = warning;
    if (line <= series.lastLine) return;
    series.lastLine = line;
    if (series.listed.length < listedPerColumn) {
      series.listed.push(warning);
      this.onWarning?.(warning);
    } else series.more++;
  }

  /** In the order of the file. */
  list(): Warning[] {
    return [...this.series.values()]
      .flatMap(({ listed, more }) =>
        listed.map((each) => (more > 0 && each === listed.at(-1) ? { more, ...each } : each)),
      )
      .sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  }
}
