import { Failure } from '../model/index.ts';
import { minute } from './clock.ts';
import { JourneyError } from './journey/index.ts';
import type { Session } from './session.ts';

export interface RetryPolicy {
  /** As it reads after "Could not". */
  readonly doing: string;
  readonly retries: number;
  readonly delayMinutes: number;
  /** Which errors to retry. By default, the transient errors of Journey. */
  readonly when?: (error: unknown) => boolean;
}

export function isTransient(error: unknown): error is JourneyError {
  return error instanceof JourneyError && error.transient;
}

/** Where Journey says how long to wait, that takes the place of the policy's delay. */
export async function retrying<T>(
  { clock, signal, log }: Pick<Session, 'clock' | 'signal' | 'log'>,
  { doing, retries, delayMinutes, when = isTransient }: RetryPolicy,
  attempt: () => Promise<T>,
): Promise<T> {
  for (let failures = 1; ; failures++) {
    try {
      return await attempt();
    } catch (cause) {
      if (signal.aborted || !(cause instanceof Error) || !when(cause)) throw cause;
      if (failures > retries) {
        const attempts = failures === 1 ? '' : ` in ${failures} attempts`;
        throw new Failure(`Could not ${doing}${attempts}. ${cause.message}`, {
          cause,
          remedy: 'Nothing is lost: the next run carries on from here.',
        });
      }
      const asked = cause instanceof JourneyError ? cause.retryAfter : undefined;
      const delay = asked ?? delayMinutes * minute;
      log(`Could not ${doing}. ${cause.message} Trying again in ${delay / 1000} s.`);
      await clock.sleep(delay, signal);
    }
  }
}
