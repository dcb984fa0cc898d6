import {
  ProviderError,
  type ProviderReply,
  refusalOf,
  type Verdict,
} from '../../providers/index.ts';
import type { Payment, Result } from '../payment.ts';
import type { TokenStore } from './tokens.ts';

/**
 * A result, or why there is none: `pending`, it will come by callback (`promised`), or the provider
 * has no such payment (`missing`).
 */
export type StatusAnswer = Result | 'pending' | 'promised' | 'missing';

/** One account at one provider. Its functions fail with a `ProviderError`. */
export interface Driver {
  /** For how long the provider can be trusted to refuse a request that it has had before. */
  readonly deduplicationSeconds: number;
  /** How long after submitting a payment to ask for its result. */
  readonly checkSeconds: number;
  /**
   * Does everything that cannot move money, such as signing in. The function that it returns sends
   * the request, and returns the provider's id of it. If the provider rejects the request as a
   * duplicate, that counts as success.
   */
  prepare(payment: Payment): Promise<() => Promise<string>>;
  query(payment: Payment): Promise<StatusAnswer>;
}

export type CallbackTopic = 'result' | 'timeout' | 'status' | 'status-timeout';

export interface DriverOptions {
  readonly timeoutSeconds: number;
  readonly checkSeconds: number;
  /** One of this account's environment variables, by the end of its name. */
  readonly secret: (name: string) => string;
  readonly tokenStore: TokenStore;
  /** Where the provider is to call back. Nowhere, if the app has no `publicUrl`. */
  readonly callbackUrl: (payment: Payment, topic: CallbackTopic) => string | undefined;
}

/** Both providers refuse some punctuation, and say so only by failing the payment. */
export function plainText(text: string | null, longest: number): string {
  const unaccented = (text ?? '').normalize('NFKD').replace(/\p{Mark}|['’]/gu, '');
  return unaccented
    .replace(/[^A-Za-z\d.-]+/g, ' ')
    .trim()
    .slice(0, longest)
    .trim();
}

/**
 * Only a client error shows that a request was not carried out: a proxy may answer 503 or 408 for
 * one that it has passed on. `documented` is the verdict of an error that the provider documents.
 */
export function failureOf(
  reply: ProviderReply,
  reason: string | undefined,
  documented?: Verdict,
): ProviderError {
  const { status } = reply;
  const { message } = refusalOf(reply, reason);
  const sentence = message.endsWith('.') ? message : `${message}.`;
  if (documented) return new ProviderError(documented, sentence);
  if (status < 400 || status >= 500 || status === 408 || status === 409)
    return new ProviderError('unknown', sentence);
  return new ProviderError([401, 403, 429].includes(status) ? 'unavailable' : 'refused', sentence);
}
