import { afterEach, expect, test, vi } from 'vitest';
import { periodOf, totpAddress } from '../../../src/services/identities/totp.ts';

/** "12345678901234567890", the secret of the examples in RFC 6238. */
const secret = 'GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ';

afterEach(() => void vi.useRealTimers());

test.each([
  [1_111_111_109, '081804'],
  [1_234_567_890, '005924'],
  [20_000_000_000, '353130'],
])('the code of second %i is good in its period and the two beside it', async (second, code) => {
  const found = [];
  for (const drift of [-60, -30, 0, 30, 60]) {
    vi.setSystemTime((second + drift) * 1000);
    found.push(await periodOf(code, secret));
  }
  const period = Math.floor(second / 30);
  expect(found).toEqual([undefined, period, period, period, undefined]);
});

test("the app's name stays text in the address for an authenticator", async () => {
  const address = new URL(await totpAddress(secret, 'Care: A&B?secret=X', '27825550100'));
  expect(decodeURIComponent(address.pathname)).toBe('/Care A&B?secret=X:27825550100');
  expect(address.searchParams.getAll('secret')).toEqual([secret]);
});
