import { expect, it } from 'vitest';
import { parseConfig } from '../../src/sync/index.ts';
import { journeyClient } from '../../src/sync/journey/client.ts';
import { standIn } from '../support/provider.ts';

// A deployment on which Basic authentication is switched off.
const { url } = await standIn(({ path, headers }) => {
  if (headers.authorization !== 'Bearer O:token') return [401, 'Access denied.'];
  return path === '/api/v4/orchard/objects/tree/1.json' ? [200, { id: '1' }] : [404, {}];
});

function clientOf(more: object) {
  const journey = { baseUrl: url, appId: 'orchard', token: 'O:token', ...more };
  const { config } = parseConfig(JSON.stringify({ workingDirectory: '.', journey }), 'sync.json');
  return journeyClient(config.journey, new AbortController().signal);
}

it.each(['', '/', '/api/v4', '/api/v4/orchard', '/api/v4/orchard/'])(
  'reaches Journey with a token, at a base URL that ends in "%s"',
  async (ending) => {
    expect(await clientOf({ baseUrl: url + ending }).object('tree', '1')).toEqual({ id: '1' });
  },
);

it('prefers the token to a password that is still in the file', async () => {
  const restAPICredentials = { userName: 'me', password: 'old' };
  expect(await clientOf({ restAPICredentials }).object('tree', '1')).toEqual({ id: '1' });
});

it.each([
  [{ baseUrl: `${url}/api/v4/vineyard` }, '"journey.baseUrl" ends, vineyard'],
  [{ token: undefined }, 'lacks "journey.restAPICredentials"'],
  [{ token: 'Bearer O:token' }, 'the token alone'],
])('refuses %j', (more, message) => {
  expect(() => clientOf(more)).toThrow(message);
});
