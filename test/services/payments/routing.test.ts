import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseSettings } from '../../../src/project/settings-file.ts';
import { plainText } from '../../../src/services/payments/drivers/driver.ts';
import { routeOf } from '../../../src/services/payments/routing.ts';

const settingsOf = (payments: object) =>
  parseSettings(JSON.stringify({ payments }), 'app').payments;
const account = {
  name: 'a',
  driver: 'sandbox',
  direction: 'payout',
  currency: 'KES',
  owner: 'Market',
};
const party = (object: string, number: string | null = null) => ({ object, id: '', number });

describe('routing', () => {
  const accounts = [
    { ...account, name: 'north', ownerNumber: '600200' },
    { ...account, name: 'safaricom', prefixes: ['2547', '25411'] },
    { ...account, name: 'rent', direction: 'collection' },
  ];
  const route = (payer: ReturnType<typeof party>, payee: typeof payer, countryCode?: string) =>
    routeOf(
      { payer, payee, currency: 'KES', amount: 5 },
      settingsOf({ accounts, countryCode }),
      true,
    );

  it('takes the first account that matches', async () => {
    const weaver = party('Weaver', '254700000001');
    expect(await route(party('Market', '600200'), weaver)).toMatchObject({ account: 'north' });
    expect(await route(party('Market'), weaver)).toMatchObject({ account: 'safaricom' });
    expect(await route(weaver, party('Market', '600200'))).toEqual({
      account: 'rent',
      driver: 'sandbox',
      direction: 'collection',
      number: '254700000001',
    });
  });

  it("never pays from an account for someone who is not its owner, and says each one's reason", async () => {
    expect(await route(party('Weaver', '254700000001'), party('Weaver', '254700000002'))).toBe(
      'No account matches. "north" pays for a Market. "safaricom" pays for a Market. "rent" collects for a Market.',
    );
    expect(await route(party('Market'), party('Weaver', '256770000001'))).toContain(
      '2547 or 25411',
    );
    expect(await route(party('Market', '600200'), party('Weaver'))).toContain(
      'number of the Weaver',
    );
  });

  it('gives a national number the country code, and does not guess one', async () => {
    const parties = [party('Market'), party('Weaver', '0700000001')] as const;
    expect(await route(...parties, '254')).toMatchObject({ number: '254700000001' });
    expect(await route(...parties)).toContain('"payments.countryCode"');
    const bare = party('Weaver', '700000001');
    expect(await route(party('Market'), bare, '254')).toMatchObject({ number: '254700000001' });
    const madeUp = party('Weaver', '12345');
    expect(await route(party('Market', '600200'), madeUp)).toMatchObject({ number: '12345' });
  });
});

it.each([
  [{ a: account }, '"payments.accounts" must be a list'],
  [[account, account], 'Two accounts are named "a"'],
  [['a'], '"payments.accounts[0]" must be an object'],
  [[{ ...account, driver: undefined }], '"payments.accounts[0].driver" is missing'],
  [[{ ...account, driver: 'cash' }], 'must be one of "sandbox", "mtn-momo", "m-pesa"'],
  [[{ ...account, owner: undefined }], 'needs "payments.accounts[0].owner"'],
  [[{ ...account, driver: 'm-pesa', shortCode: '1' }], 'needs "payments.accounts[0].baseUrl"'],
  [[{ ...account, driver: 'm-pesa', baseUrl: 'http://pay.invalid' }], 'an https:// URL'],
  [[{ ...account, shortCode: '1' }], 'There is no setting "payments.accounts[0].shortCode"'],
])('refuses the accounts %j', (accounts, message) => {
  expect(() => settingsOf({ accounts })).toThrow(message);
});

it('makes any note fit for a provider', () => {
  expect(plainText("Zoë's rent: <May>", 20)).toBe('Zoes rent May');
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (text) => {
      expect(plainText(text, 13)).toMatch(/^(?! )[A-Za-z\d .-]{0,13}(?<! )$/);
    }),
    { seed: 7 },
  );
});

it.each([
  ['000254712000114', { number: '254712000114' }],
  ['0712000010', { number: '254712000010' }],
  ['+712000123', expect.stringContaining('too many or too few digits')],
  ['07120000211', expect.stringContaining('too many or too few digits')],
  ['071200002', expect.stringContaining('too many or too few digits')],
])('pays %s by the country code of SMS, or refuses it', async (typed, outcome) => {
  const live = {
    ...account,
    driver: 'm-pesa',
    baseUrl: 'https://pay.invalid',
    shortCode: '600100',
  };
  const text = JSON.stringify({ sms: { countryCode: '254' }, payments: { accounts: [live] } });
  const payee = {
    ...party('Weaver', typed.replace('+', '')),
    ...(typed[0] === '+' && { hasPlus: true as const }),
  };
  const terms = { payer: party('Market'), payee, currency: 'KES', amount: 5 };
  const route = await routeOf(terms, parseSettings(text, 'app').payments, true);
  expect({ route }).toMatchObject({ route: outcome });
});
