import {
  type FaultLog,
  OperatorFault,
  ProviderError,
  type ProviderReply,
  refusalOf,
  type Verdict,
} from '../../providers/index.ts';
import type { Answer } from '../machine/index.ts';
import type { Payment } from '../payment.ts';
import type { CallbackTopic } from './callback-topics.ts';
import type { TokenStore } from './tokens.ts';

export const pending: Answer = { kind: 'pending', message: 'The provider has no result yet.' };

/** On whose behalf a status query is made. */
export type Asker = 'poll' | 'app';

/** One account at one provider. Its functions fail with a `ProviderError`. */
export interface Driver {
  /** For how long the provider can be trusted to refuse a request that it has had before. */
  readonly deduplicationSeconds: number;
  /**
   * Does everything that cannot move money, such as signing in. The function that it returns sends
   * the request, and returns the provider's id of it. If the provider rejects the request as a
   * duplicate, that counts as success.
   */
  prepare(payment: Payment): Promise<() => Promise<string>>;
  query(payment: Payment, asker: Asker): Promise<Answer>;
}

export interface DriverOptions {
  readonly timeoutSeconds: number;
  readonly secretPrefix: string;
  /** One of this account's environment variables, by the end of its name. */
  readonly secret: (name: string) => string;
  readonly tokenStore: TokenStore;
  /** For a fault that the driver can work around, and so does not throw. */
  readonly faults: FaultLog;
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

/** What an error that the provider documents means: a verdict, or a fault with its remedy. */
export type Meaning = Verdict | { readonly remedy: string };

/**
 * Only a client error shows that a request was not carried out: a proxy may answer 503 or 408 for
 * one that it has passed on.
 */
export function failureOf(
  reply: ProviderReply,
  reason: string | undefined,
  documented?: Meaning,
): ProviderError {
  const { provider, status } = reply;
  const { message } = refusalOf(reply, reason);
  const sentence = message.endsWith('.') ? message : `${message}.`;
  if (typeof documented === 'object') return new OperatorFault(sentence, documented.remedy);
  if (documented) return new ProviderError(documented, sentence);
  if (status < 400 || status >= 500 || status === 408 || status === 409)
    return new ProviderError('unknown', sentence);
  if (status === 401 || status === 403) {
    const remedy = `Ask ${provider} to allow this account, and the address from which this server calls.`;
    return new OperatorFault(sentence, remedy);
  }
  return new ProviderError(status === 429 ? 'unavailable' : 'refused', sentence);
}
