/** A position in one of the user's files. `file` is relative to the project; numbers start at 1. */
export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
}

export function placeName({ file, line, column }: Place): string {
  return [file, line, column].filter((part) => part !== undefined).join(':');
}

export interface FailureDetails {
  /** What to do next. */
  readonly remedy?: string;
  readonly place?: Place;
  readonly cause?: unknown;
}

/** An error that the user can fix. It is shown without a stack; any other is a bug of ours. */
export class Failure extends Error {
  readonly remedy: string | undefined;
  readonly place: Place | undefined;

  constructor(message: string, { remedy, place, cause }: FailureDetails = {}) {
    super(message, { cause });
    this.remedy = remedy;
    this.place = place;
  }

  /** The calls of the user's own program that led to it, innermost first. */
  get calls(): readonly string[] {
    return [];
  }
}

/** A failure on one line, for a log or an exception. */
export function failureText({ place, message, remedy }: Failure): string {
  return [place && `${placeName(place)}:`, message, remedy].filter(Boolean).join(' ');
}

/** For a value that our own logic guarantees. Its absence is a bug, never the user's mistake. */
export function expected<T>(value: T | undefined | null, what: string): T {
  if (value === undefined || value === null) throw new Error(`Expected ${what} to exist`);
  return value;
}
