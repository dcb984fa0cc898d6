import { describe, expect, it } from 'vitest';
import { historyOf } from '../../../src/services/payments/index.ts';
import { platformSql } from '../../support/jobs.ts';
import { ending, marketFiles, routed, serveMarket } from './market.ts';
import { collectionNotice, mpesa, payoutNotice, type Fault } from './providers.ts';

const provider = await mpesa();
const { accounts, environment } = provider;
const app = await serveMarket({ accounts }, { mode: 'production', environment });

let phones = 254_700_000_000;
async function start(how: 'payOut' | 'charge', faults: Fault[], status = 'Instructed') {
  const number = String(++phones);
  provider.script(number, ...faults);
  const id = await app.call(how, number, 'KES', 50);
  const payment = await app.reaches(id, status);
  const transfers = provider.transfersTo(number);
  const sent = () => provider.requests.filter(({ body }) => body.includes(number)).length;
  return { id, number, payment, transfers, sent, body: transfers[0]?.body ?? {} };
}
const statusOf = async (id: string) => (await app.payment(id)).status;

describe('an M-Pesa payout', () => {
  it('ends with its first result, whatever is forged before or repeated after', async () => {
    const { id, number, body, payment } = await start('payOut', []);
    expect(body).toMatchObject({
      OriginatorConversationID: id,
      InitiatorName: 'clerk',
      SecurityCredential: 'sealed',
      CommandID: 'BusinessPayment',
      Amount: '50',
      PartyA: '600100',
      PartyB: number,
    });
    const url = body.ResultURL!;
    expect(url).not.toMatch(/m-?pesa|safaricom|exe|cmd|sql|query/i);

    const forged = await app.callBack(
      url.replace(payment.secret, 'f'.repeat(40)),
      payoutNotice(id, 0),
    );
    expect(forged.status).toBe(404);
    const unfit = [
      payoutNotice('another', 0),
      payoutNotice(id, 0, 49),
      payoutNotice(id, 15),
      {},
      null,
    ];
    for (const notice of unfit) await app.callBack(url, notice);
    await app.callBack(body.QueueTimeOutURL!, payoutNotice(id, 1037));
    expect(await app.payment(id)).toEqual(payment);

    await Promise.all([1, 2, 3].map(() => app.callBack(url, payoutNotice(id, 0))));
    const confirmed = await app.reaches(id, 'Confirmed');
    expect(confirmed).toMatchObject({ receipt: 'TL1', commId: payment.commId });
    expect((await app.callBack(url, payoutNotice(id, 1))).status).toBe(200);
    expect(await app.payment(id)).toEqual(confirmed);
    expect(await historyOf(app.database, id)).toHaveLength(6);
  });

  it("fails with M-Pesa's reason", async () => {
    const { id, body } = await start('payOut', []);
    await app.callBack(body.ResultURL!, payoutNotice(id, 'SFC_IC0003'));
    await app.reaches(id, 'Manual', /SFC_IC0003.*As it went/);
  });

  it('is made once when the reply is lost, and with a new token when that has lapsed', async () => {
    provider.revokeToken();
    const { transfers } = await start('payOut', [{ after: 'drop' }]);
    expect(transfers).toHaveLength(1);
  });

  it("takes a result under M-Pesa's own ids when the reply that gave them was lost", async () => {
    const { id, body } = await start('payOut', [{ after: 'drop' }]);
    await app.callBack(body.ResultURL!, payoutNotice('of-the-proxy', 0));
    expect((await app.reaches(id, 'Confirmed')).receipt).toBe('TL1');
  });

  it('is asked after, and a question that fails does not fail it', async () => {
    const { id } = await start('payOut', []);
    expect(await app.ask(id)).toMatchObject([{ success: true }]);
    const question = JSON.parse(provider.requests.at(-1)!.body);
    expect(question.OriginalConversationID).toBe(id);
    await app.callBack(question.ResultURL, payoutNotice(id, 2001));
    expect(await statusOf(id)).toBe('Instructed');

    const ResultParameter = [
      { Key: 'TransactionStatus', Value: 'Completed' },
      { Key: 'Amount', Value: '50.00' },
      { Key: 'ReceiptNo', Value: 'TL3' },
    ];
    const Result = { ResultType: 0, ResultCode: 0, ResultParameters: { ResultParameter } };
    await app.callBack(question.ResultURL, { Result });
    expect((await app.reaches(id, 'Confirmed')).receipt).toBe('TL3');
  });

  it('takes a result that overtakes the reply to the request', async () => {
    const overtake: Fault = (response) => {
      const { ResultURL, OriginatorConversationID: id } = JSON.parse(
        provider.requests.at(-1)!.body,
      );
      void app.callBack(ResultURL, payoutNotice(id, 0)).then(() => response.destroy());
    };
    const { id, sent } = await start('payOut', [overtake], 'Confirmed');
    expect(await app.heard(id)).toEqual([...routed, ...ending('Confirmed')]);
    expect(sent()).toBe(1);
  });
});

describe('an M-Pesa collection', () => {
  it('prompts the payer, and ends with the callback of that prompt', async () => {
    const { id, number, body, payment } = await start('charge', []);
    expect(body).toMatchObject({
      TransactionType: 'CustomerPayBillOnline',
      PartyA: number,
      PartyB: '600100',
      AccountReference: 'Stall 12',
    });
    await app.callBack(body.CallBackURL!, collectionNotice('another', 0));
    await app.callBack(body.CallBackURL!, collectionNotice(payment.commId!, 0, 1));
    expect(await statusOf(id)).toBe('Instructed');
    await app.callBack(body.CallBackURL!, collectionNotice(payment.commId!, 0));
    expect((await app.reaches(id, 'Confirmed')).receipt).toBe('TL2');
  });

  it('waits while the prompt is open, and fails when it is cancelled', async () => {
    const { id, transfers } = await start('charge', []);
    for (const result of [undefined, { ResultCode: '4999' }, { ResultCode: '2029' }]) {
      transfers[0]!.result = result;
      expect(await app.ask(id)).toMatchObject([{ description: 'The provider has no result yet.' }]);
    }
    transfers[0]!.result = { ResultCode: '1032', ResultDesc: 'Request cancelled by user' };
    await app.ask(id);
    await app.reaches(id, 'Manual', /cancelled/);
  });

  it('gains the receipt of a callback that comes after the answer to a question', async () => {
    const { id, body, payment, transfers } = await start('charge', []);
    transfers[0]!.result = { ResultCode: '0' };
    await app.ask(id);
    const confirmed = await app.reaches(id, 'Confirmed');
    await app.callBack(body.CallBackURL!, collectionNotice(payment.commId!, 0));
    expect([confirmed.receipt, await app.payment(id)]).toEqual([
      null,
      { ...confirmed, receipt: 'TL2' },
    ]);
  });

  it('says so, once, when M-Pesa reports a success after a failure', async () => {
    const { id, body, payment } = await start('charge', []);
    for (const code of [1037, 0, 0, 1])
      await app.callBack(body.CallBackURL!, collectionNotice(payment.commId!, code));
    expect((await app.reaches(id, 'Manual', /WAS made/)).receipt).toBe('TL2');
    expect(app.log.filter((line) => line.includes('WAS made'))).toEqual([
      expect.stringMatching(/^warn/),
    ]);
  });

  it.each<[string, Fault]>([
    ['a lost reply', { after: 'drop' }],
    ["a proxy's 503", { after: [503, 'Unavailable'] }],
    ['a reply that makes no sense', { after: [200, '<html>'] }],
  ])('is never sent again after %s, and its callback still ends it', async (_, fault) => {
    const { id, body, payment, sent } = await start('charge', [fault], 'DEFERRED');
    expect(payment.message).toContain('not sent again');
    await app.callBack(body.CallBackURL!, collectionNotice('ws_1', 0));
    expect((await app.reaches(id, 'Confirmed')).commId).toBe('ws_1');
    expect(sent()).toBe(1);
  });

  it('is sent again when it is certain not to have been taken', async () => {
    provider.revokeToken();
    provider.state.signInFaults = ['drop'];
    const busy = provider.error(500, '500.001.1001', 'Unable to lock subscriber');
    const { transfers, payment } = await start('charge', [busy]);
    expect(transfers).toHaveLength(1);
    expect(payment).toMatchObject({ attempts: 3, inDoubtSince: null });
  });
});

it('spends no attempt when the token that it holds and the shared one have both lapsed', async () => {
  await start('payOut', []);
  provider.revokeToken();
  await start('charge', []);
  provider.revokeToken();
  expect((await start('payOut', [])).payment.attempts).toBe(1);
});

it('shares one token among servers and accounts, since each new one revokes the last', async () => {
  const { database } = app;
  const other = await serveMarket({ accounts }, { mode: 'production', environment, database });
  provider.revokeToken();
  const before = provider.state.tokens;
  const ids = await Promise.all(
    Array.from({ length: 24 }, (_, n) =>
      other.call(n % 2 ? 'charge' : 'payOut', String(++phones), 'KES', 50),
    ),
  );
  for (const id of ids) expect((await app.reaches(id, 'Instructed')).attempts).toBe(1);
  expect(provider.state.tokens).toBe(before + 1);
  const kept = await platformSql(database, 'SELECT sealed FROM @payment_tokens');
  expect(kept).toEqual([{ sealed: expect.stringMatching(/^v1(\.[\w-]+){3}$/) }]);
});

it('does not repeat a payout when M-Pesa may have forgotten the first request', async () => {
  await app.reload(marketFiles({ accounts, retrySeconds: 3600 }));
  const { id, sent } = await start('payOut', [{ after: 'drop' }], 'DEFERRED');
  const age = "UPDATE @payments SET in_doubt_since = now() - interval '2 hours' WHERE id = $1";
  await platformSql(app.database, age, [id]);
  await app.hasten(id, 'instruct-payment');
  await app.reaches(id, 'DEFERRED', /too late.*not sent again/);
  expect(sent()).toBe(1);
});
