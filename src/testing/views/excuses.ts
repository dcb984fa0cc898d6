/** Tells the errors that are the app's fault from those that the test itself may have caused. */
import { errorCode } from '../../database/index.ts';
import { type RunFailure, ThrownError, ValidationError } from '../../runtime/index.ts';
import type { Button } from './browser-tab.ts';
import type { Events } from './offline-runtime.ts';

/**
 * PostgreSQL's codes for a statement that is wrong whatever its data: bad syntax, a name or a type
 * that does not fit, or an unsupported feature. 42501 is left out, since a row policy gives it too.
 */
const wrongStatement = /^(42(?!501)|0A|26|34|3D|3F)/;

/** PostgreSQL's classes for a constraint, and for what a script's own function raises. */
const scriptsRule = /^(23|P0)/;

const hasCode = ({ cause }: RunFailure, codes: RegExp) => codes.test(errorCode(cause) ?? '');

/** Whether it may have failed only because no outside service is called. */
export function lacksService({ failure, calledOut }: Events): boolean {
  return failure !== undefined && calledOut && !hasCode(failure, wrongStatement);
}

/** Whether an action that is right could fail like this, given rows and inputs that are made up. */
export function isExcused(failure: RunFailure, { takesInput }: Button, events: Events): boolean {
  if (hasCode(failure, wrongStatement)) return false;
  const { cause } = failure;
  const isAppsRule = cause instanceof ThrownError || cause instanceof ValidationError;
  return takesInput || lacksService(events) || isAppsRule || hasCode(failure, scriptsRule);
}
