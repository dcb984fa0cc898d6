import fc from 'fast-check';
import { expect, test } from 'vitest';
import { weaknessOf } from '../../../src/services/identities/index.ts';
import { parseMobile } from '../../../src/services/phone-numbers/index.ts';
import { hashSecret, matchesSecret } from '../../../src/services/identities/passwords.ts';
import { networkOf } from '../../../src/services/identities/throttle.ts';

test('a number is its digits, however it is spaced or pasted', () => {
  const gap = fc.constantFrom('', ' ', '-', '.', '(', ')', '\u00a0', '\u2011', '\u202a');
  const digits = fc.array(fc.tuple(fc.nat(9), gap), { minLength: 5, maxLength: 15 });
  const property = fc.property(fc.constantFrom('', '+', ' + ', '＋'), digits, (start, parts) => {
    expect(parseMobile(start + parts.flat().join(''))).toBe(parts.map(([digit]) => digit).join(''));
  });
  fc.assert(property, { seed: 5 });
});

test.each(['', '1234', '27+825550100', '++27825550100', '27825550100x', '1'.repeat(16)])(
  '%j is not a number',
  (text) => {
    expect(parseMobile(text)).toBeUndefined();
  },
);

test.each([
  ['seven77', 'short'],
  ['🌽🌽🌽🌕', 'short'],
  ['ab cd e'.repeat(19), 'long'],
  ['12345678', 'guessable'],
  ['Password123!', 'guessable'],
  ['abababab', 'guessable'],
  ['0825550100', 'guessable'],
  ['Sunshine', 'guessable'],
  ['hillside-clinic-2031', 'guessable'],
  ['maize harvest moon', undefined],
  ['admin of the ward', undefined],
])('the password %j is judged %s', (password, weakness) => {
  expect(weaknessOf(password, '27825550100', 'Hillside Clinic')).toBe(weakness);
});

test('a password matches however its accents are composed, and never matches no hash', async () => {
  expect(await matchesSecret(await hashSecret('caf\u00e9 au lait'), 'cafe\u0301 au lait')).toBe(
    true,
  );
  expect(await matchesSecret(null, '')).toBe(false);
});

test.each([
  ['192.0.2.7', '192.0.2.7'],
  ['::ffff:192.0.2.7', '192.0.2.7'],
  ['2001:0DB8:0:1:aa:bb:cc:dd', '2001:db8:0:1'],
  ['2001:db8::1:0:0:0:9', '2001:db8:0:1'],
  ['fe80::1%eth0', 'fe80:0:0:0'],
  ['::1', '0:0:0:0'],
])('attempts from %s are counted against %s', (address, network) => {
  expect(networkOf(address)).toBe(network);
});
