import { createHash, timingSafeEqual } from 'node:crypto';
import { OperatorFault } from './provider-error.ts';

export type Environment = Readonly<Record<string, string | undefined>>;

export function secretFrom(environment: Environment, name: string): string {
  const value = environment[name]?.trim();
  if (value && !/\p{Control}/u.test(value)) return value;
  const problem = value ? 'must be one line of text' : 'is not set';
  throw new OperatorFault(
    `The environment variable ${name} ${problem}.`,
    `Set ${name}, and restart the server.`,
  );
}

/** Compares in constant time. */
export function isSameSecret(given: string, right: string): boolean {
  const digest = (text: string) => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(given), digest(right));
}
