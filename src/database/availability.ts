/** Tells an error that will pass, once the database is back or less busy, from one in the work itself. */
import pg from 'pg';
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

/** The routines in which a standby refuses a serializable transaction, since messages are translated. */
const standbyRefusals = ['call_enum_check_hook', 'GetSerializableTransactionSnapshot'];

/** The server takes no writes: it is a standby, or has been made read-only, as in a failover. */
export function isReadOnly(error: unknown): boolean {
  if (!(error instanceof pg.DatabaseError)) return false;
  const { code, routine = '' } = error;
  return code === '25006' || (code === '0A000' && standbyRefusals.includes(routine));
}

/** For a command that has been refused for that reason. */
export function readOnlyFailure(cause: unknown): Failure {
  return new Failure('The database is read-only.', {
    remedy:
      'Check that the URL names the primary server, and that default_transaction_read_only is off.',
    cause,
  });
}

export function isUnavailable(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  return (
    error instanceof Unavailable ||
    losses.has(error) ||
    isReadOnly(error) ||
    transientCodes.test(errorCode(error) ?? '') ||
    error.message.endsWith('connection error and is not queryable')
  );
}
