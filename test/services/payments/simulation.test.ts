/**
 * The real jobs, drivers and machine, with the queue and the store in memory, so that a seed
 * decides the order of everything and a failure can be run again.
 */
import { afterEach, expect, it, vi } from 'vitest';
import { parseSettings } from '../../../src/project/settings-file.ts';
import { connect } from '../../../src/services/payments/drivers/connect.ts';
import { type Effect, step } from '../../../src/services/payments/machine/index.ts';
import type { Payment } from '../../../src/services/payments/payment.ts';
import { receiveProviderCallback } from '../../../src/services/payments/provider-callbacks.ts';
import { registrationHandler } from '../../../src/services/payments/registration.ts';
import type { PaymentService } from '../../../src/services/payments/service.ts';
import { statusCheckHandler } from '../../../src/services/payments/status-checks.ts';
import { submissionHandler } from '../../../src/services/payments/submission.ts';
import type { Handler } from '../../../src/services/queue/index.ts';
import { standIn, type Answer, type Received } from '../../support/provider.ts';
import { isSignIn, simulatedProvider } from './simulated-provider.ts';

const firstSeed = Number(process.env.HELIUM_TEST_SEED ?? 1);
const cases = Number(process.env.HELIUM_TEST_CASES ?? 100);

let answer: (request: Received) => Promise<Answer>;
const { url: baseUrl } = await standIn((request) => answer(request));
afterEach(() => void vi.useRealTimers());

const id = '0b6f3c1e-52d4-4a0e-9d57-7f1c2a9be410';
const party = { object: 'Market', id, number: '254700000001' };
const submitted: Payment = {
  ...{ id, createdAt: new Date(), payer: party, payee: party, currency: 'KES', amount: 50 },
  ...{ withReference: false, reference: null, note: null, madeInProduction: true, secret: 's' },
  ...{ status: 'Pending', message: '', route: null, commId: null, receipt: null },
  ...{ attempts: 0, sendingSince: null, inDoubtSince: null },
};
const crash = new Error('The process died');

async function simulate(account: object, seed: number) {
  let state = seed;
  const below = (limit: number) => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    return (Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 8) % limit;
  };
  const pick = <T>(...choices: T[]) => choices[below(choices.length)]!;
  const waiting: { work: () => unknown; isUrgent: boolean; key?: string }[] = [];
  const later = (work: () => unknown, isUrgent = false) => void waiting.push({ work, isUrgent });
  const next = async () => void (await waiting.splice(below(waiting.length), 1)[0]?.work());

  let payment = submitted;
  let successes = 0;
  const heard: string[] = [];
  const trace: string[] = [];

  function enqueue(key: string, handler: Handler, payload: object, minutes: number) {
    const job = { id: key, attempt: 1, isLastAttempt: false };
    async function work() {
      // No request is on its way for longer than a few minutes.
      if (minutes > 5) {
        for (const late of waiting.filter(({ isUrgent }) => isUrgent))
          await waiting.splice(waiting.indexOf(late), 1)[0]!.work();
      }
      vi.setSystemTime(Date.now() + minutes * 60_000);
      await handler.run({ id, ...payload }, job).catch((error) => {
        if (error !== crash) throw error;
        later(work);
      });
    }
    const replaced = waiting.findIndex((each) => each.key === key);
    if (replaced >= 0) waiting.splice(replaced, 1);
    waiting.push({ work, isUrgent: false, key });
    // A job can also be run twice, even while its first run goes on.
    if (below(8) === 0) later(work);
  }

  function carryOut(effect: Effect) {
    if (effect.kind === 'submit')
      enqueue('submit', submissionHandler(service), effect, pick(1, 1, 1, 70));
    if (effect.kind === 'check') enqueue('check', statusCheckHandler(service), {}, 0);
    if (effect.kind !== 'poll') return;
    // Most rounds are passed over, to reach the last.
    const round = effect.round === 3 ? 30 : effect.round;
    enqueue('poll', statusCheckHandler(service), { round }, round === 30 ? 1440 : 1);
  }

  const routing = { name: 'a', owner: 'Market', currency: 'KES', baseUrl };
  const payments = { attempts: 3, accounts: [{ ...routing, ...account }] };
  const settings = parseSettings(JSON.stringify({ payments }), 'app').payments;
  const driver = connect(settings.accounts[0]!, (_login, _isUsable, signIn) => signIn(), {
    settings,
    publicUrl: 'https://market.invalid',
    environment: new Proxy({}, { get: () => 'secret' }),
    faults: { raise: async () => {}, mended: async () => {} },
  });
  const service: PaymentService = {
    settings,
    isLive: true,
    driverOf: () => driver,
    find: async () => payment,
    async apply(_id, event) {
      if ((event.kind === 'accepted' || event.kind === 'failed') && below(8) === 0) throw crash;
      const taken = step(payment, event);
      payment = taken.payment;
      if (event.kind === 'answered' && event.answer.kind === 'paid') successes++;
      trace.push(`${event.kind}: ${payment.status}, ${payment.message}`);
      heard.push(...taken.updates.map(({ status }) => status));
      taken.effects.forEach(carryOut);
      return taken;
    },
  };

  const provider = simulatedProvider({
    pick,
    later,
    async callBack(url, body) {
      const topic = url.split('/').at(-1)!;
      await receiveProviderCallback(service, { id, secret: 's', topic, body });
    },
  });
  answer = async (request) => {
    const reply = provider.answer(request);
    // Anything may overtake the reply, except that other jobs wait for a token too.
    while (!isSignIn(request) && below(4) === 0) await next();
    return reply;
  };

  enqueue('register', registrationHandler(service), {}, 0);
  for (let steps = 0; steps < 200 && waiting.length > 0; steps++) await next();

  const story = `seed ${seed}\n${trace.join('\n')}\n`;
  const { moved } = provider.ledger;
  expect(moved, story).toBeLessThanOrEqual(1);
  if (heard.includes('Manual')) expect(moved, story).toBe(0);
  if (heard.includes('Confirmed')) expect(moved, story).toBe(1);
  if (successes > 0) expect(heard.at(-1), story).toBe('Confirmed');
  return payment.status;
}

it.each([
  { driver: 'm-pesa', direction: 'payout', shortCode: '600100' },
  { driver: 'm-pesa', direction: 'collection', shortCode: '600100' },
  { driver: 'mtn-momo', direction: 'payout', targetEnvironment: 'sandbox' },
])(
  'never pays twice, nor calls a payment that is made Manual: $driver $direction',
  async (account) => {
    vi.useFakeTimers({ toFake: ['Date'] });
    const endings = [];
    for (let seed = firstSeed; seed < firstSeed + cases; seed++)
      endings.push(await simulate(account, seed));
    // A machine that never decided anything would keep the invariants too.
    const share = (status: string) => endings.filter((each) => each === status).length / cases;
    expect(share('Confirmed')).toBeGreaterThan(0.15);
    expect(share('Manual')).toBeGreaterThan(0.15);
  },
  Math.max(60_000, cases * 200),
);
