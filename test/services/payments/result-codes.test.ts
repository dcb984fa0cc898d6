import { expect, it } from 'vitest';
import { isRefusal } from '../../../src/services/payments/drivers/momo-codes.ts';
import { answerInCallback } from '../../../src/services/payments/drivers/mpesa-results.ts';
import { type Answer, step } from '../../../src/services/payments/machine/index.ts';
import type { Payment } from '../../../src/services/payments/payment.ts';
import { payoutNotice } from './providers.ts';

const payment = {
  ...{ id: 'p', amount: 50, status: 'Instructed', commId: 'c', inDoubtSince: null },
  route: { direction: 'payout' },
} as Payment;
const after = (answer: Answer) =>
  step(payment, { kind: 'answered', answer, reissues: 0, byCallback: true });
const afterCode = (code: number | string) =>
  after(answerInCallback(payment, 'result', payoutNotice('p', code, 50, 'c'))!);

it.each([1, 2, 3, 4, 8, 2040, 'SFC_IC0003'])('ends a payout that is refused with %s', (code) => {
  expect(afterCode(code).payment.status).toBe('Manual');
});

it.each([17, 1037, 100000000, 'SVC0403'])('asks about a payout after %s, and logs it', (code) => {
  expect(afterCode(code)).toMatchObject({
    payment: { status: 'Instructed' },
    effects: [
      { kind: 'mended' },
      { kind: 'fault', problem: expect.stringContaining(`(${code})`) },
      { kind: 'check' },
    ],
  });
});

it('gives the operator the remedy for a refusal that has ended a payment', () => {
  expect(isRefusal('NOT_ALLOWED', 'payout')).toBe(true);
  const { payment, effects } = after({ kind: 'unpaid', message: 'NOT_ALLOWED', remedy: 'Ask.' });
  expect(payment.status).toBe('Manual');
  expect(effects).toContainEqual(expect.objectContaining({ kind: 'fault', remedy: 'Ask.' }));
});
