/** Sends a request and follows its redirects, within one limit of time and one of size. */
import { errorCode } from '../../database/index.ts';
import { ProgramError } from '../../runtime/index.ts';
import { bodyUpTo } from '../providers/index.ts';
import { isAllowed } from './hosts.ts';
import { isCallable, type OutboundRequest } from './requests.ts';

export interface OutboundSettings {
  readonly allowedHosts: readonly string[] | undefined;
  readonly timeoutSeconds: number;
  readonly replyMegabytes: number;
}

export interface OutboundReply {
  readonly url: URL;
  readonly code: number;
  readonly message: string;
  readonly contentType: string;
  readonly bytes: Buffer;
}

const maxRedirects = 5;

export async function sendRequest(
  first: OutboundRequest,
  { allowedHosts, timeoutSeconds, replyMegabytes }: OutboundSettings,
): Promise<OutboundReply> {
  if (!isAllowed(first.url, allowedHosts))
    throw new ProgramError(`${first.url.host} is not among outbound.allowedHosts in helium.json.`);
  const signal = AbortSignal.timeout(timeoutSeconds * 1000);
  let request = first;
  try {
    for (let redirects = 0; redirects <= maxRedirects; redirects++) {
      const response = await send(request, signal);
      const next = redirectOf(request, response);
      if (!next || !isAllowed(next.url, allowedHosts))
        return await replyOf(request.url, response, replyMegabytes);
      await response.body?.cancel();
      request = next;
    }
  } catch (error) {
    if (error instanceof ProgramError) throw error;
    const { host } = request.url;
    if (signal.aborted)
      throw new ProgramError(`${host} did not answer within ${timeoutSeconds} s.`);
    throw new ProgramError(`The call to ${host} failed (${reasonOf(error)}).`);
  }
  throw new ProgramError(`${first.url.host} redirected more than ${maxRedirects} times.`);
}

function send({ method, url, headers: own, body }: OutboundRequest, signal: AbortSignal) {
  const headers = new Headers(own);
  headers.set('accept', 'application/json');
  headers.set('content-type', 'application/json');
  return fetch(url, { method, headers, body, signal, redirect: 'manual' });
}

/**
 * A redirect that could leak data or credentials is not followed, and the app sees it as the reply.
 */
function redirectOf(request: OutboundRequest, response: Response): OutboundRequest | undefined {
  const { status } = response;
  const location = response.headers.get('location');
  if (![301, 302, 303, 307, 308].includes(status) || location === null) return undefined;
  if (!URL.canParse(location, request.url.href)) return undefined;
  const url = new URL(location, request.url);
  if (!isCallable(url) || (request.url.protocol === 'https:' && url.protocol === 'http:'))
    return undefined;

  // To follow a moved POST with a GET would report success for something that was never done.
  if (status < 303 && request.method !== 'GET') return undefined;
  const next = status === 303 ? { ...request, method: 'GET' as const, body: null } : request;
  if (url.origin === request.url.origin) return { ...next, url };
  // Any of the app's headers may be a key, and not only Authorization.
  return next.method === 'GET' ? { ...next, url, headers: new Headers() } : undefined;
}

async function replyOf(url: URL, response: Response, megabytes: number): Promise<OutboundReply> {
  const bytes = await bodyUpTo(megabytes * 1_000_000, response);
  if (!bytes) {
    throw new ProgramError(
      `The reply of ${url.host} is over ${megabytes} MB (outbound.replyMegabytes in helium.json).`,
    );
  }
  const { STATUS_CODES } = await import('node:http');
  return {
    url,
    code: response.status,
    message: response.statusText || (STATUS_CODES[response.status] ?? ''),
    contentType: response.headers.get('content-type') ?? '',
    bytes,
  };
}

function reasonOf(error: unknown): string {
  const cause = error instanceof Error ? error.cause : undefined;
  if (cause instanceof Error && cause.message === 'bad port') return 'the port is not for HTTP';
  return errorCode(cause) ?? errorCode(error) ?? 'no reason given';
}
