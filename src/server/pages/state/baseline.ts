import { tokenOf } from './offers.ts';

/** An object that a binding passes through. */
export interface PathObject {
  readonly object: string;
  readonly id: string;
  /** Whether it has a row of a table, which others can change or delete. */
  readonly stored: boolean;
}

/** Where a binding leads, and what is there. */
export interface Version {
  /** From the variable or the function's result to the object that is edited, or to a null. */
  readonly path: readonly PathObject[];
  /** A digest of the value, with all of its detail. */
  readonly digest: string;
}

/** What the user started from in an input. A submit compares their entry and the database with it. */
export interface Baseline extends Version {
  /**
   * A digest of what the control sends if it is left alone. It is absent once the user has been
   * told of a conflict, since whatever they send after that is deliberate.
   */
  readonly text?: string;
}

/** A browser sends every line break as CR LF. */
export function withPlainBreaks(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

/** HTML cannot carry a NUL, which a browser replaces. */
export function textDigest(text: string): string {
  return tokenOf(withPlainBreaks(text).replaceAll('\0', '\uFFFD'));
}

export function isSamePath(a: readonly PathObject[], b: readonly PathObject[]): boolean {
  return a.length === b.length && a.every(({ id }, index) => id === b[index]?.id);
}

export function isSameVersion(a: Version, b: Version): boolean {
  return a.digest === b.digest && isSamePath(a.path, b.path);
}
