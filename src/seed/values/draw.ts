import { wordsOfName } from '../../model/index.ts';
import type { Random } from '../random.ts';

/** One value that is being made. */
export interface Draw {
  /** From 0, among the made-up rows of its object. */
  readonly row: number;
  readonly random: Random;
  /** The stream that the attributes of an object share, so that a row's names and address agree. */
  readonly objectStream: number;
  /** Whether to differ from other rows, even if that is less plausible. */
  readonly distinct: boolean;
}

export type Maker<T> = (draw: Draw) => T;

/** Things by the names that suggest them. The first whose pattern is in a name is the one meant. */
export type ByName<T> = readonly (readonly [words: RegExp, meaning: T])[];

/** `dateOfBirth` and `date_of_birth` both give `date of birth`. */
export function wordsOf(name: string): string {
  return wordsOfName(name).join(' ');
}

export function meaningOf<T>(table: ByName<T>, name: string): T | undefined {
  const words = wordsOf(name);
  return table.find(([pattern]) => pattern.test(words))?.[1];
}

/** A pattern for any of these whole words or phrases. */
export function anyOf(alternatives: string): RegExp {
  return new RegExp(`\\b(?:${alternatives})\\b`);
}
