import { randomUUID } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import {
  historyOf,
  listPayments,
  settleSandboxPayment,
} from '../../../src/services/payments/index.ts';
import { drained, platformSql } from '../../support/jobs.ts';
import { eventually } from '../../support/provider.ts';
import { ending, market, marketFiles, routed, serveMarket } from './market.ts';
import { momo } from './providers.ts';

const app = await serveMarket({});
const phone = '256770000001';

describe('a payment with nothing set up', () => {
  it('is confirmed by the sandbox, and the app is told each status in order', async () => {
    const id = await app.call('payOut', '+256 77 000-0001', 'UGX', 900);
    const payment = await app.reaches(id, 'Confirmed');
    expect(await app.heard(id)).toEqual([...routed, ...ending('Confirmed')]);
    expect(payment.route).toMatchObject({ driver: 'sandbox', number: phone });
    expect(
      await app.rows('SELECT * FROM __payment_status_record__ WHERE _id_ = $1', [id]),
    ).toMatchObject([
      { status: 'Confirmed', commid: `sandbox-${id}`, amount: 900, payeeid: payment.payee.id },
    ]);
    expect((await listPayments(app.database))[0]?.id).toBe(id);
  });

  it('has the other table and the other callback if it has a reference', async () => {
    const id = await app.call('charge', phone, 'UGX', 40);
    await app.reaches(id, 'Confirmed');
    expect(await app.rows('SELECT DISTINCT reference FROM heard WHERE payment = $1', [id])).toEqual(
      [{ reference: 'Stall 12' }],
    );
    expect(
      await app.rows('SELECT _id_, reference FROM __payment_with_ref_status_record__'),
    ).toEqual([{ _id_: id, reference: 'Stall 12' }]);
  });

  it('goes to the number with which a user was invited', async () => {
    const payment = await app.reaches(await app.call('tip'), 'Confirmed');
    expect(payment.payee).toMatchObject({ object: 'Porter', number: '256770000009' });
  });

  it('is not made by an action that is rolled back', async () => {
    await drained(app.database);
    const before = await listPayments(app.database);
    await expect(app.call('regret')).rejects.toThrow('Changed my mind');
    expect(await platformSql(app.database, 'SELECT FROM @jobs')).toEqual([]);
    expect(await listPayments(app.database)).toEqual(before);
  });

  it.each([
    [phone, 'UGX', -5, 'at least 1'],
    [phone, 'shil\0lings', 5, 'three capitals'],
    ['ask at the gate', 'UGX', 5, 'Neither the Market nor the Weaver'],
  ])('fails validation with %j, %j and %j', async (number, currency, amount, why) => {
    const id = await app.call('payOut', number, currency, amount);
    await app.reaches(id, 'Failed_Validation', new RegExp(why));
    expect(await app.heard(id)).toEqual(['Pending', 'Registered', 'Failed_Validation']);
    expect(await app.ask(id)).toEqual([
      { success: false, done: true, description: 'The payment has not reached the provider.' },
    ]);
  });

  it('cannot be asked after if it does not exist', async () => {
    await expect(app.call('ask', randomUUID())).rejects.toThrow('There is no payment');
  });
});

describe('a callback that fails', () => {
  const failed = (id: string) =>
    eventually(async () => {
      const text = "SELECT FROM @_private_jobs WHERE payload->>'id' = $1 AND last_error ~ 'Jinxed'";
      expect((await app.payment(id)).status).toBe('Confirmed');
      expect(await platformSql(app.database, text, [id])).not.toEqual([]);
    });

  it('is retried, keeps later statuses back, and blocks no other payment', async () => {
    const id = await app.call('payJinxed', 'Registered');
    await failed(id);
    await app.reaches(await app.call('payOut', phone, 'UGX', 1), 'Confirmed');
    expect(await app.heard(id)).toEqual(['Pending']);
    await app.rows('DELETE FROM jinx');
    await app.reaches(id, 'Confirmed');
    expect(await app.heard(id)).toEqual([...routed, ...ending('Confirmed')]);
  });

  it('is at last given up for that status, so that the app is still told the result', async () => {
    const id = await app.call('payJinxed', 'Pending');
    await failed(id);
    await app.hasten(id, 'announce-payment', 'attempts = greatest(attempts, max_attempts - 1)');
    await app.reaches(id, 'Confirmed');
    const history = await historyOf(app.database, id);
    expect(history.map(({ callback }) => callback).join()).toBe(
      'abandoned,done,done,done,done,done',
    );
  });
});

describe('the settings', () => {
  it('choose the outcome, or leave it to be chosen later', async () => {
    await app.reload(marketFiles({ sandbox: { outcome: 'Manual', delaySeconds: 0 } }));
    await app.reaches(await app.call('payOut', phone, 'UGX', 1), 'Manual', /declined/);

    await app.reload(marketFiles({ sandbox: { outcome: 'Instructed', delaySeconds: 0 } }));
    const id = await app.call('payOut', phone, 'UGX', 1);
    await app.reaches(id, 'Instructed');
    const { runtime } = app.host.current();
    await settleSandboxPayment(runtime, id, 'Confirmed');
    await app.reaches(id, 'Confirmed');
    await expect(settleSandboxPayment(runtime, id, 'Manual')).rejects.toThrow('already ended');
  });

  it('are no way to a real provider in development, though its account still routes', async () => {
    const provider = await momo();
    await app.reload(marketFiles({ accounts: provider.accounts }));
    const { route } = await app.reaches(await app.call('payOut', phone, 'UGX', 1), 'Confirmed');
    expect(route).toMatchObject({ account: 'momo-out', driver: 'sandbox' });
    await app.reaches(await app.call('payOut', phone, 'KES', 1), 'Failed_Validation', /is in UGX/);
    expect(provider.requests).toEqual([]);
  });

  it('must have an account in production, whose payments no development server takes', async () => {
    const live = await serveMarket({}, { mode: 'production' });
    await expect(live.call('payOut', phone, 'UGX', 1)).rejects.toThrow('"payments.accounts"');
    await live.reload(marketFiles({ accounts: (await momo()).accounts }));
    await live.stop();
    const id = await live.call('payOut', phone, 'UGX', 1);
    const laptop = await serveMarket({}, { database: live.database });
    await eventually(() => expect(laptop.log.join()).toContain(`Payment ${id} is real`));
    expect((await laptop.payment(id)).status).toBe('Pending');
  });
});

it('calls the one callback that an app has for both kinds of payment', async () => {
  const onlyPlain = market.replace(/@OnPaymentUpdate(?=\s+void referenced)/, '');
  await app.reload({ ...marketFiles({}), 'Till.mez': onlyPlain });
  const id = await app.call('charge', phone, 'UGX', 40);
  await app.reaches(id, 'Confirmed');
  expect(await app.heard(id)).toEqual([...routed, ...ending('Confirmed')]);
});
