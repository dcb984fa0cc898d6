import { randomUUID } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { settleSandboxPayment } from '../../../src/services/payments/index.ts';
import { eventually, type Answer } from '../../support/provider.ts';
import { ending, marketFiles, routed, serveMarket } from './market.ts';
import { momo, type Fault } from './providers.ts';

const provider = await momo();
const { accounts, environment } = provider;
const app = await serveMarket({ accounts, attempts: 3 }, { mode: 'production', environment });

let phones = 256_770_000_000;
async function pay(faults: Fault[] = [], how = 'payOut') {
  const number = String(++phones);
  provider.script(number, ...faults);
  const id = await app.call(how, number, 'UGX', 50);
  const sent = () => provider.requests.filter(({ headers }) => headers['x-reference-id'] === id);
  return { id, number, sent, url: () => String(sent()[0]?.headers['x-callback-url']) };
}
const signIns = () => provider.requests.filter(({ path }) => path.endsWith('/token/')).length;
const success = { status: 'SUCCESSFUL', financialTransactionId: 4711 };
const times = (count: number, answer: Answer) => Array<Answer>(count).fill(answer);

describe('MTN MoMo', () => {
  it('makes a transfer, and believes a callback only once it has asked for itself', async () => {
    const { id, number, sent, url } = await pay();
    await app.reaches(id, 'Instructed');
    expect(JSON.parse(sent()[0]!.body)).toMatchObject({
      amount: '50',
      currency: 'UGX',
      payee: { partyIdType: 'MSISDN', partyId: number },
    });

    expect((await app.callBack(url(), success, 'PUT')).status).toBe(200);
    await eventually(() => expect(provider.requests.at(-1)?.path).toContain(id));
    expect(await app.ask(id)).toMatchObject([{ description: 'The provider has no result yet.' }]);
    expect((await app.payment(id)).status).toBe('Instructed');
    const byHand = settleSandboxPayment(app.host.current().runtime, id, 'Confirmed');
    await expect(byHand).rejects.toThrow('with the sandbox');

    provider.conclude(id, success);
    await Promise.all([app.callBack(url(), success), app.callBack(url(), success)]);
    expect(await app.reaches(id, 'Confirmed')).toMatchObject({ commId: id, receipt: '4711' });
    expect(await app.heard(id)).toEqual([...routed, ...ending('Confirmed')]);
  });

  it.each(['application/json', 'application/octet-stream'])(
    'takes a callback whose body is not JSON, as %s',
    async (type) => {
      const { id, url } = await pay();
      await app.reaches(id, 'Instructed');
      provider.conclude(id, success);
      const init = { method: 'PUT', headers: { 'content-type': type }, body: '' };
      expect((await fetch(app.url + new URL(url()).pathname, init)).status).toBe(200);
      await app.reaches(id, 'Confirmed');
    },
  );

  it('refuses a callback without the secret of that very payment', async () => {
    const [mine, other] = [await pay(), await pay()];
    const { secret } = await app.reaches(mine.id, 'Instructed');
    await app.reaches(other.id, 'Instructed');
    const forgeries = [
      mine.url().replace(secret, '0'.repeat(40)),
      mine.url().replace(secret, 'é'),
      mine.url().replace(mine.id, other.id),
      mine.url().replace(mine.id, randomUUID()),
      mine.url().replace(mine.id, 'x'),
    ];
    for (const url of forgeries) expect((await app.callBack(url, success)).status).toBe(404);
  });

  it('collects, and finds the result by itself when no callback comes', async () => {
    const { id, sent } = await pay([], 'charge');
    await app.reaches(id, 'Instructed');
    expect(sent()[0]?.path).toBe('/collection/v1_0/requesttopay');
    expect(JSON.parse(sent()[0]!.body).payerMessage).toBe('Zoes rent');
    provider.conclude(id, { status: 'FAILED', reason: { code: 'APPROVAL_REJECTED' } });
    await app.hasten(id, 'check-payment');
    await app.reaches(id, 'Manual', /APPROVAL_REJECTED/);
  });

  it('tries a status request again, and reports each attempt', async () => {
    const { id, number } = await pay();
    await app.reaches(id, 'Instructed');
    provider.conclude(id, success);
    provider.script(number, [500, 'Oops']);
    expect(await app.ask(id)).toContainEqual(expect.objectContaining({ success: true }));
    const results = 'SELECT attempt, success, commid FROM __payment_status_request_result__';
    expect(await app.rows(`${results} WHERE paymentid = $1 ORDER BY attempt`, [id])).toEqual([
      { attempt: 1, success: false, commid: id },
      { attempt: 2, success: true, commid: id },
    ]);
    await app.reaches(id, 'Confirmed');
  });

  it('keeps its token until that is rejected or nearly expired', async () => {
    const signInsFor = async () => {
      const before = signIns();
      const { id } = await pay();
      await app.reaches(id, 'Instructed');
      expect(await app.heard(id)).not.toContain('DEFERRED');
      return signIns() - before;
    };
    await signInsFor();
    expect(await signInsFor()).toBe(0);
    provider.revokeToken();
    provider.state.expiresIn = 30;
    expect(await signInsFor()).toBe(1);
    provider.state.expiresIn = 3599;
    expect(await signInsFor()).toBe(1);
  });

  it.each<[string, Fault]>([
    ['the reply is lost', { after: 'drop' }],
    ['a proxy fails afterwards', { after: [503, 'Unavailable'] }],
    ['the request is lost', 'drop'],
    ['it is told to slow down', [429, '']],
  ])('pays once when %s', async (_, fault) => {
    const { id, number, sent } = await pay([fault]);
    await app.reaches(id, 'Instructed');
    expect(await app.heard(id)).toEqual([...routed, 'DEFERRED', 'Instructed']);
    expect([sent().length, provider.transfersTo(number).length]).toEqual([2, 1]);
  });

  it('fails a payment that is refused, or that was never taken in all its attempts', async () => {
    const refused = await pay([[500, { code: 'INVALID_CURRENCY' }]]);
    await app.reaches(refused.id, 'Manual', /INVALID_CURRENCY. Nothing was paid/);
    const stranger = await pay([[500, { code: 'PAYEE_NOT_FOUND' }]]);
    await app.reaches(stranger.id, 'Manual', /PAYEE_NOT_FOUND. Nothing was paid/);
    const barred = await pay(times(3, [429, '']));
    await app.reaches(barred.id, 'Manual', /429/);
    expect([refused.sent().length, barred.sent().length]).toEqual([1, 3]);
  });

  it('goes without callbacks if MTN refuses their host, and says so', async () => {
    const { id, sent } = await pay([[500, { code: 'INVALID_CALLBACK_URL_HOST' }]]);
    expect((await app.reaches(id, 'Instructed')).attempts).toBe(1);
    expect(sent().map(({ headers }) => 'x-callback-url' in headers)).toEqual([true, false]);
    expect(app.log.join('\n')).toMatch(/^error.*market\.invalid.*callback host/m);
    expect(await app.faults()).toBe(1);
    provider.conclude(id, success);
    await app.hasten(id, 'check-payment');
    await app.reaches(id, 'Confirmed');
    await app.reaches((await pay()).id, 'Instructed');
    expect(await app.faults()).toBe(0);
  });

  it.each(['INTERNAL_PROCESSING_ERROR', 'ONGOING'])(
    'leaves a payment open after %s',
    async (reason) => {
      const { id, url } = await pay();
      await app.reaches(id, 'Instructed');
      provider.conclude(id, { status: 'FAILED', reason });
      await app.callBack(url(), {});
      await app.reaches(id, 'Instructed', new RegExp(reason));
      provider.conclude(id, success);
      await app.hasten(id, 'check-payment');
      await app.reaches(id, 'Confirmed');
    },
  );

  it('confirms a payment that had failed when a callback leads it to a success', async () => {
    const { id, url } = await pay();
    await app.reaches(id, 'Instructed');
    for (const [result, status] of [
      [{ status: 'FAILED', reason: 'EXPIRED' }, 'Manual'],
      [success, 'Confirmed'],
    ] as const) {
      provider.conclude(id, result);
      await app.callBack(url(), {});
      await app.reaches(id, status);
    }
  });

  it('does not take a refusal as a failure after a request that may have gone through', async () => {
    const { id } = await pay([{ after: 'drop' }, [400, '']]);
    await app.reaches(id, 'DEFERRED', /may have been made/);
    provider.conclude(id, success);
    await app.hasten(id, 'check-payment');
    await app.reaches(id, 'Confirmed');
  });

  it('fails a payment in doubt only when the last check finds no trace of it', async () => {
    const { id } = await pay(times(3, 'drop'));
    await app.reaches(id, 'DEFERRED', /may have been made/);
    expect(await app.ask(id)).toMatchObject([{ description: expect.stringMatching(/no record/) }]);
    expect((await app.payment(id)).status).toBe('DEFERRED');
    await app.hasten(
      id,
      'check-payment',
      `payload = json_build_object('id', $1::text, 'round', 30)`,
    );
    await app.reaches(id, 'Manual', /never received/);
  });

  it('gives up waiting for a provider that stalls, and pays once', async () => {
    await app.reload(marketFiles({ accounts, timeoutSeconds: 1, attempts: 100 }));
    const { id, number } = await pay([{ after: 'stall' }]);
    await app.reaches(id, 'Instructed');
    expect(await app.heard(id)).toContain('DEFERRED');
    expect(provider.transfersTo(number)).toHaveLength(1);
  });

  it('holds a payment while a secret is missing, makes it after the restart, and logs no secret', async () => {
    const renamed = [{ ...accounts[0], name: 'new' }];
    await app.reload(marketFiles({ accounts: renamed, attempts: 1, retrySeconds: 3600 }));
    const before = await app.faults();
    const { id, number } = await pay();
    await app.reaches(id, 'DEFERRED', /PAYMENTS_NEW_API_USER is not set/);
    await eventually(async () => expect(await app.faults()).toBe(before + 1));
    await app.stop();

    const mended = Object.entries(environment).map(([name, value]) => [
      name.replace('MOMO_OUT', 'NEW'),
      value,
    ]);
    const options = {
      mode: 'production',
      environment: Object.fromEntries(mended),
      database: app.database,
    } as const;
    await serveMarket({ accounts: renamed, attempts: 1 }, options);
    await app.reaches(id, 'Instructed');
    await eventually(async () => expect(await app.faults()).toBe(before));
    expect(provider.transfersTo(number)).toHaveLength(1);
    expect(app.log.join()).toContain('is DEFERRED');
    expect(app.log.join()).not.toMatch(/sub-key|api-key|Bearer|[\da-f]{40}/);
  });
});
