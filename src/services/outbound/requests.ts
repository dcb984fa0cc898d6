/** Checks a `MezApiRequest`. No message quotes its URL or a header's value: they may hold secrets. */
import type { HttpMethod } from '../../model/index.ts';
import {
  type Entity,
  type JsonValue,
  ProgramError,
  quoted,
  readAttribute,
  writeJson,
} from '../../runtime/index.ts';

export interface OutboundRequest {
  readonly method: HttpMethod;
  readonly url: URL;
  /** The app's own. */
  readonly headers: Headers;
  readonly body: string | null;
}

/** These describe the connection or the framing of the body, which are ours to decide. */
const reservedHeaders =
  /^(host|connection|keep-alive|content-(length|encoding)|transfer-encoding|upgrade|expect|te|trailer)$/i;

export function requestOf(method: HttpMethod, request: Entity): OutboundRequest {
  const body = readAttribute(request, 'body') as JsonValue;
  return {
    method,
    url: urlOf(request),
    headers: headersOf(request),
    body: body === null || method === 'GET' ? null : writeJson(body),
  };
}

export function isCallable({ protocol, username, password }: URL): boolean {
  return /^https?:$/.test(protocol) && !username && !password;
}

function urlOf(request: Entity): URL {
  const text = (readAttribute(request, 'url') as string | null)?.trim() ?? '';
  const url = URL.canParse(text) && !/\p{Control}/u.test(text) ? new URL(text) : undefined;
  if (!url || !isCallable(url)) {
    throw new ProgramError(
      'MezApiRequest.url must be an http:// or https:// URL, with no user or password in it.',
    );
  }
  const added = new URLSearchParams(pairsOf(request, 'queryParameters')).toString();
  url.search = [url.search, added].filter(Boolean).join('&');
  url.hash = '';
  return url;
}

function headersOf(request: Entity): Headers {
  const headers = new Headers();
  for (const [name, value] of pairsOf(request, 'headers')) {
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name))
      throw new ProgramError(`${quoted(name.replace(/[:\s].*/s, '…'))} cannot name a header.`);
    if (!/^[\t -~\xa0-\xff]*$/.test(value))
      throw new ProgramError(`The header ${name} must be one line of Latin-1 text.`);
    if (!reservedHeaders.test(name)) headers.append(name, value);
  }
  return headers;
}

/** An array gives a pair for each of its items, and a null gives none. */
function pairsOf(request: Entity, attribute: string): [string, string][] {
  const json = readAttribute(request, attribute) as JsonValue;
  if (json === null) return [];
  if (!(json instanceof Map))
    throw new ProgramError(`MezApiRequest.${attribute} must be a JSON object.`);
  return [...json].flatMap(([name, value]) =>
    (Array.isArray(value) ? value : [value])
      .filter((item) => item !== null)
      .map((item): [string, string] => [name, typeof item === 'string' ? item : writeJson(item)]),
  );
}
