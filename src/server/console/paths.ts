import { isLoopbackName } from './access.ts';

export const paths = {
  overview: '/_dev',
  signIn: '/_dev/sign-in',
  outbox: '/_dev/outbox',
  sms: '/_dev/sms',
  ussd: '/_dev/ussd',
  payments: '/_dev/payments',
  schedules: '/_dev/schedules',
  log: '/_dev/log',
  profile: '/_dev/profile',
  rest: '/_dev/rest',
  model: '/_dev/model',
  tables: '/_dev/tables',
  openApi: '/_dev/openapi.json',
  edits: '/_dev/edits',
} as const;

export const profilePath = (request: number) => `${paths.profile}/${request}`;

/**
 * Undefined for a server that does not listen on loopback, since nobody can then open the console.
 */
export function consoleUrl(serverUrl: string, page: keyof typeof paths = 'overview') {
  return isLoopbackName(URL.parse(serverUrl)?.hostname ?? '') ? serverUrl + paths[page] : undefined;
}

/** What is undefined or empty is left out. */
export function withQuery(
  path: string,
  query: Record<string, string | number | undefined>,
): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== '');
  const text = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return text ? `${path}?${text}` : path;
}
