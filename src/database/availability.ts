/** Tells an error that will pass, once the database is back or less busy, from one in the work itself. */
import { Failure } from '../model/index.ts';
import { errorCode } from './error-code.ts';

/** No connection could be had. */
export class Unavailable extends Failure {}

const losses = new WeakSet<Error>();

/** pg fails the queries of a lost connection with the socket's error, which has no mark of its own. */
export function noteLoss(error: Error): void {
  losses.add(error);
}

/** The server is stopping, starting or has crashed, or a pooler has lost it. */
const transientCodes = /^(57P0[1-3]|0800[036])$/;

export function isUnavailable(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  return (
    error instanceof Unavailable ||
    losses.has(error) ||
    transientCodes.test(errorCode(error) ?? '') ||
    error.message.endsWith('connection error and is not queryable')
  );
}
