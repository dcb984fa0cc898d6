/** Chooses the account through which a payment is made. */
import { hasPossibleLength, internationalNumber } from '../phone-numbers/index.ts';
import type { Direction, Payment, Route } from './payment.ts';
import type { Account, PaymentSettings } from './settings.ts';

type Terms = Pick<Payment, 'payer' | 'payee' | 'currency' | 'amount'>;

/**
 * Returns the route, or the reason that there is none. Unless `isLive`, the sandbox stands in for
 * every account.
 */
export async function routeOf(
  terms: Terms,
  settings: PaymentSettings,
  isLive: boolean,
): Promise<Route | string> {
  const { payer, payee, currency, amount } = terms;
  if (amount < 1) return `The amount must be at least 1, and is ${amount}.`;
  if (!/^[A-Z]{3}$/.test(currency)) return 'The currency must be three capitals, such as "KES".';
  if (payer.number === null && payee.number === null) {
    const attributes = settings.numberAttributes.join(' or ');
    return `Neither the ${payer.object} nor the ${payee.object} has a valid number in ${attributes}.`;
  }
  if (settings.accounts.length === 0 && !isLive) {
    const direction = payee.number === null ? 'collection' : 'payout';
    const number = payee.number ?? payer.number ?? '';
    return { account: 'sandbox', driver: 'sandbox', direction, number };
  }

  const mismatches: string[] = [];
  for (const account of settings.accounts) {
    const { name, driver, direction } = account;
    const movesMoney = isLive && driver !== 'sandbox';
    const match = await matchAccount(account, terms, settings.countryCode, movesMoney);
    if ('number' in match)
      return { account: name, driver: isLive ? driver : 'sandbox', direction, ...match };
    mismatches.push(` "${name}" ${match.objection}.`);
  }
  return `No account matches.${mismatches.join('')}`;
}

function sidesOf({ payer, payee }: Terms, direction: Direction) {
  return direction === 'payout'
    ? { owner: payer, customer: payee, verb: 'pays for' }
    : { owner: payee, customer: payer, verb: 'collects for' };
}

async function matchAccount(
  account: Account,
  terms: Terms,
  countryCode: string | undefined,
  movesMoney: boolean,
): Promise<{ number: string } | { objection: string }> {
  const { owner, customer, verb } = sidesOf(terms, account.direction);
  const { currency, ownerNumber, prefixes } = account;
  if (currency !== terms.currency) return { objection: `is in ${currency}` };
  if (account.owner !== owner.object) return { objection: `${verb} a ${account.owner}` };
  if (ownerNumber !== undefined && ownerNumber !== owner.number)
    return { objection: `${verb} the number ${ownerNumber}` };
  if (customer.number === null)
    return { objection: `needs a valid number of the ${customer.object}` };
  // The sandbox also takes a made-up number that no country has.
  const madeUp = movesMoney || customer.number.startsWith('0') ? undefined : customer.number;
  const written = customer.hasPlus ? `+${customer.number}` : customer.number;
  const number = (await internationalNumber(written, countryCode)) ?? madeUp;
  if (number === undefined)
    return {
      objection: `needs ${countryCode === undefined ? '"payments.countryCode"' : 'a clear country code'} for ${customer.number}`,
    };
  if (movesMoney && !(await hasPossibleLength(number)))
    return { objection: `cannot reach ${written}, which has too many or too few digits` };
  if (prefixes.length > 0 && !prefixes.some((prefix) => number.startsWith(prefix)))
    return { objection: `serves numbers that start with ${prefixes.join(' or ')}` };
  return { number };
}
