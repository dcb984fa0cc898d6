import { errorCode } from '../../database/index.ts';
import { parseLoosely } from './json.ts';
import { OperatorFault, ProviderError, type Verdict } from './provider-error.ts';

export interface ProviderRequest {
  /** The provider's name, for messages. */
  readonly provider: string;
  readonly baseUrl: string;
  /** From its first slash, already encoded. */
  readonly path: string;
  readonly method?: 'GET' | 'POST';
  readonly headers?: Readonly<Record<string, string>>;
  /** Parameters are sent as a form, and any other object as JSON. */
  readonly body?: URLSearchParams | object;
  /** For the whole exchange, the reply's body included. */
  readonly timeoutSeconds: number;
}

export interface ProviderReply {
  readonly provider: string;
  readonly status: number;
  readonly ok: boolean;
  readonly text: string;
  /** Undefined if the text is not JSON. */
  readonly json: unknown;
}

const maxReplyBytes = 1_000_000;

/** Failures that come before any of the request has been sent. */
const neverConnected =
  /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E(HOST|NET)UNREACH|UND_ERR_CONNECT_TIMEOUT)$|CERT|^UNABLE_TO_/;

/**
 * Gives any reply that arrives whole, whatever its status, and otherwise throws a `ProviderError`.
 * A redirect is not followed, since it would take the credentials along.
 */
export async function callProvider(request: ProviderRequest): Promise<ProviderReply> {
  const { provider, baseUrl, path, method = 'POST', body, timeoutSeconds } = request;
  const isJson = body !== undefined && !(body instanceof URLSearchParams);
  const signal = AbortSignal.timeout(timeoutSeconds * 1000);
  try {
    const response = await fetch(urlUnder(baseUrl, path), {
      method,
      headers: {
        accept: 'application/json',
        ...(isJson && { 'content-type': 'application/json' }),
        ...request.headers,
      },
      body: isJson ? JSON.stringify(body) : (body ?? null),
      redirect: 'manual',
      signal,
    });
    const text = (await bodyUpTo(maxReplyBytes, response))?.toString();
    if (text === undefined)
      throw new ProviderError('unknown', `The reply of ${provider} is over 1 MB.`);
    return { provider, status: response.status, ok: response.ok, text, json: parseLoosely(text) };
  } catch (error) {
    if (error instanceof ProviderError) throw error;
    if (signal.aborted)
      throw new ProviderError('unknown', `${provider} did not answer within ${timeoutSeconds} s.`);
    // Only the code, because the message of a refused header would quote its value.
    const code = errorCode(error instanceof Error ? error.cause : undefined) ?? 'no reason given';
    throw neverConnected.test(code)
      ? new ProviderError('unavailable', `${provider} could not be reached (${code}).`)
      : new ProviderError('unknown', `The connection to ${provider} failed (${code}).`);
  }
}

/**
 * Undefined if the body is larger. `fetch` has already decompressed it, so the full size counts.
 */
export async function bodyUpTo(maxBytes: number, { body }: Response): Promise<Buffer | undefined> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
    if ((size += chunk.length) > maxBytes) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export function urlUnder(root: string, path: string): string {
  return root.replace(/\/+$/, '') + path;
}

/** What a reply that is not a success means, going by its status. */
export function refusalOf({ provider, status, text }: ProviderReply, reason = text): ProviderError {
  const said = reason.replace(/\s+/g, ' ').trim().slice(0, 300);
  return new ProviderError(
    verdictOf(status),
    `${provider} answered ${status}${said ? `: ${said}` : '.'}`,
  );
}

/** As `refusalOf`, but a reply that refuses the caller or the address is the operator's to mend. */
export function refusalOrFault(
  reply: ProviderReply,
  remedy: string,
  reason?: string,
): ProviderError {
  const refusal = refusalOf(reply, reason);
  const { status } = reply;
  const isOurs = [401, 403, 404].includes(status) || (status >= 300 && status < 400);
  return isOurs ? new OperatorFault(refusal.message, remedy) : refusal;
}

function verdictOf(status: number): Verdict {
  if ([401, 408, 429, 503].includes(status)) return 'unavailable';
  return status >= 300 && status < 500 ? 'refused' : 'unknown';
}

export function basicAuthorization(user: string, password: string): string {
  return `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;
}
