import { ProgramError } from '../runtime/index.ts';

/** What is wrong with a file, or with one of its rows. */
export interface Problem {
  /** The physical line on which the row starts. A row that is read on its own has none. */
  readonly line?: number;
  /** The column's header, as the file spells it. */
  readonly column?: string;
  readonly message: string;
  readonly remedy?: string;
  /** A remedy that only `csv-import` has, and that is then given instead. */
  readonly withFlag?: string;
}

export function locatedMessage({ line, column, message }: Problem): string {
  const place = [line && `line ${line}`, column && `column "${column}"`].filter(Boolean).join(', ');
  return place ? `${place.charAt(0).toUpperCase()}${place.slice(1)}: ${message}` : message;
}

export class CsvError extends ProgramError {
  constructor(readonly problem: Problem) {
    super([locatedMessage(problem), problem.remedy].filter(Boolean).join(' '));
  }
}

export type Advice = Pick<Problem, 'remedy' | 'withFlag'>;

/** A cell's value, where another reading is possible too. It becomes a warning. */
export class CellDoubt<T> {
  constructor(
    readonly value: T,
    /** Names the doubt, so that a column's repeats of it can be counted. */
    readonly kind: string,
    /** Follows the cell's text: `is read as 2044`. */
    readonly predicate: string,
    readonly advice: Advice,
  ) {}
}

/** Why a cell has no value of its column's type. It is no `Error`, since a file may have millions. */
export class CellError {
  constructor(
    /** Follows the cell's text: `is not a number`. */
    readonly predicate: string,
    readonly advice: Advice = {},
    /** Whether the doubt is about the whole column, so that setting the row aside settles nothing. */
    readonly ofColumn = false,
  ) {}
}
