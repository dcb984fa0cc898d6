import { describe, expect, it } from 'vitest';
import { parseSettings } from '../../../src/project/settings-file.ts';
import { callProvider, refusalOf } from '../../../src/services/providers/index.ts';
import { standIn, type Answer } from '../../support/provider.ts';

const call = (baseUrl: string, more = {}) =>
  callProvider({ provider: 'Acme', baseUrl, path: '/pay', timeoutSeconds: 20, ...more });

describe('a call to a provider', () => {
  it('sends JSON and reads JSON', async () => {
    const { url } = await standIn(({ headers, body }) => [202, [headers['content-type'], body]]);
    expect(await call(url, { body: { a: 1 } })).toMatchObject({
      ok: true,
      json: ['application/json', '{"a":1}'],
    });
  });

  it('is known to have done nothing when no connection was made', async () => {
    const { url, close } = await standIn(() => 'drop');
    await close();
    await expect(call(url)).rejects.toMatchObject({ verdict: 'unavailable' });
  });

  it.each<[string, Answer, number]>([
    ['connection to Acme failed', 'drop', 20],
    ['did not answer', (response) => response.write('{'), 0.3],
    ['over 1 MB', [200, 'x'.repeat(1_100_000)], 20],
  ])('has an unknown outcome when "%s"', async (words, answer, timeoutSeconds) => {
    const { url } = await standIn(() => answer);
    await expect(call(url, { timeoutSeconds })).rejects.toMatchObject({
      verdict: 'unknown',
      message: expect.stringContaining(words),
    });
  });

  it('follows no redirect', async () => {
    const { url, requests } = await standIn(
      () => (response) => response.writeHead(307, { location: '/other' }).end(),
    );
    expect([(await call(url)).status, requests.length]).toEqual([307, 1]);
  });

  it('tells a refusal from a passing fault by its status', () => {
    const verdicts = [400, 404, 401, 429, 503, 500, 504].map(
      (status) =>
        refusalOf({ provider: 'Acme', status, ok: false, text: '', json: undefined }).verdict,
    );
    expect(verdicts.join(' ')).toBe(
      'refused refused unavailable unavailable unavailable unknown unknown',
    );
  });
});

it.each([
  [
    { sms: { driver: 'twillio' } },
    '"sms.driver" must be one of "outbox", "africas-talking", "twilio".',
  ],
  [{ sms: { driver: 'twilio' } }, 'This driver needs "sms.from" and "sms.twilio.accountSid".'],
  [{ email: { driver: 'smtp', from: 'a@example.org' } }, 'This driver needs "email.smtp.host".'],
  [{ sms: { twilio: { baseUrl: 'http://example.org' } } }, 'must be an https:// URL'],
  [{ sms: { twilio: { baseUrl: 'https://a:b@example.org' } } }, 'must be an https:// URL'],
])('refuses the settings %j', (settings, message) => {
  expect(() => parseSettings(JSON.stringify(settings), 'app')).toThrow(message);
});
