/**
 * - `refused`: the provider will never accept this request, so it is not made again
 * - `unavailable`: nothing was done, and another attempt may succeed
 * - `unknown`: the request may or may not have been carried out
 */
export type Verdict = 'refused' | 'unavailable' | 'unknown';

/** Its message is stored and shown to the app, so it must hold no secret. */
export class ProviderError extends Error {
  constructor(
    readonly verdict: Verdict,
    message: string,
  ) {
    // Providers' own words end up here, and PostgreSQL stores no NUL.
    super(message.replaceAll('\0', '').slice(0, 1000));
  }
}

/**
 * Nothing was done, and nothing will be until the operator has mended something: credentials, a
 * role, a quota, a setting. The work is held, and spends none of its attempts.
 */
export class OperatorFault extends ProviderError {
  constructor(
    message: string,
    readonly remedy: string,
  ) {
    super('unavailable', message);
  }
}

export const remedyOf = (error: unknown): string | undefined =>
  error instanceof OperatorFault ? error.remedy : undefined;
