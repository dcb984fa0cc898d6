/** Keeps an access token, and renews it when it is about to lapse or has been rejected. */
import {
  OperatorFault,
  ProviderError,
  type ProviderReply,
  refusalOf,
  textAt,
} from '../../providers/index.ts';

export interface Token {
  readonly text: string;
  /** How long it has left. */
  readonly seconds: number;
}

/**
 * Gives the token that is kept for a login, if that is usable, and otherwise keeps a new one.
 * Callers with the same login take turns, whichever process they are in.
 */
export type TokenStore = (
  login: string,
  isUsable: (token: Token) => boolean,
  signIn: () => Promise<Token>,
) => Promise<Token>;

export interface TokenIssuer {
  /** The address that issues the token, and the secrets for which it does. */
  login(): readonly string[];
  request(): Promise<ProviderReply>;
  rejectsToken(reply: ProviderReply): boolean;
  /** What the operator must do if the login, or each token that it gives, is refused. */
  readonly remedy: string;
}

export interface TokenSource {
  /** Has a token ready. */
  signIn(): Promise<unknown>;
  /** Makes a call with a token, and again with a newer one if the provider has rejected that. */
  call(send: (authorization: string) => Promise<ProviderReply>): Promise<ProviderReply>;
}

const marginSeconds = 60;
const longestSeconds = 86_400;
/** The one that this process holds, the one in the token store, and a new one. */
const tokensToTry = 3;

export function tokenSource(store: TokenStore, issuer: TokenIssuer): TokenSource {
  let held: { readonly text: string; readonly until: number } | undefined;
  let rejected: string | undefined;
  let renewal: Promise<string> | undefined;

  async function renew(): Promise<string> {
    try {
      const { text, seconds } = await store(
        JSON.stringify(issuer.login()),
        (kept) => kept.text !== rejected && kept.seconds > marginSeconds,
        async () => tokenIn(await issuer.request(), issuer.remedy),
      );
      held = { text, until: Date.now() + (seconds - marginSeconds) * 1000 };
      return text;
    } catch (error) {
      // However signing in has failed, it has moved no money.
      if (error instanceof ProviderError && error.verdict !== 'unavailable')
        throw new ProviderError('unavailable', error.message);
      throw error;
    }
  }

  function signIn(): Promise<string> {
    if (held && Date.now() < held.until) return Promise.resolve(held.text);
    return (renewal ??= renew().finally(() => (renewal = undefined)));
  }

  return {
    signIn,
    async call(send) {
      for (let tried = 1; ; tried++) {
        const text = await signIn();
        const reply = await send(`Bearer ${text}`);
        if (!issuer.rejectsToken(reply)) return reply;
        if (held?.text === text) [held, rejected] = [undefined, text];
        if (tried === tokensToTry) throw new OperatorFault(refusalOf(reply).message, issuer.remedy);
      }
    },
  };
}

function tokenIn(reply: ProviderReply, remedy: string): Token {
  if (!reply.ok) {
    const refusal = refusalOf(reply);
    const isOurs = reply.status === 401 || refusal.verdict === 'refused';
    throw isOurs ? new OperatorFault(refusal.message, remedy) : refusal;
  }
  const text = textAt(reply.json, 'access_token');
  if (!text || !/^[!-~]+$/.test(text))
    throw new ProviderError('unavailable', `${reply.provider} gave no access token.`);
  const seconds = Number(textAt(reply.json, 'expires_in'));
  return { text, seconds: seconds > 0 ? Math.min(seconds, longestSeconds) : 0 };
}
