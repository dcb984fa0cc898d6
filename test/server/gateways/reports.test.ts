import { beforeAll, describe, expect, it } from 'vitest';
import { findOutboxMessage } from '../../../src/services/messaging/index.ts';
import { library, recipient, secrets, smsProvider } from '../../services/messaging/library.ts';
import { callOn, drained, platformSql } from '../../support/jobs.ts';
import { type Answer, eventually } from '../../support/provider.ts';
import { serveApp } from '../../support/server.ts';
import { postAsTwilio, publicUrl } from './twilio.ts';

const token = 'a-long-enough-token';
const provider = await smsProvider();
const environment = { ...secrets, AFRICASTALKING_CALLBACK_TOKEN: token };
const app = await serveApp(library, { mode: 'production', environment });
const use = (driver: string) =>
  app.reload({ ...library, ...provider.settings(driver, {}, publicUrl) });

/** Sends an SMS, and gives the function that tells what has become of it. */
async function send(text: string, ...answers: Answer[]) {
  provider.script(text, ...answers);
  const id = (await callOn(app, 'Post:text', '27825550101', text)) as string;
  await drained(app.database);
  return async () => {
    await drained(app.database);
    const { status, error } = (await findOutboxMessage(app.database, id))!;
    const results =
      'SELECT success FROM heard WHERE sms = $1 AND done AND attempt = 1 ORDER BY _tstamp_';
    return { status, error, heard: (await app.rows(results, [id])).map(({ success }) => success) };
  };
}

const sent = { status: 'sent', error: null, heard: [true] };

describe("a report of Africa's Talking", () => {
  beforeAll(() => use('africas-talking'));
  const report = (form: Record<string, string>, given = token) =>
    fetch(`${app.url}/gateway/africas-talking/delivery-reports?token=${given}`, {
      method: 'POST',
      body: new URLSearchParams(form),
    });
  const sendAs = (id: string) => send(id, recipient(101, 'Success', id));

  it('of non-delivery is one more result, however often it comes', async () => {
    const fate = await sendAs('a1');
    const failure = { id: 'a1', status: 'Failed', failureReason: 'UserIsInactive' };
    expect((await report(failure, 'wrong')).status).toBe(401);
    expect((await report({ id: 'a1', status: 'Buffered' })).status).toBe(200);
    expect(await fate()).toEqual(sent);

    await Promise.all([1, 2, 3].map(() => report(failure)));
    const error = "Africa's Talking reports UserIsInactive.";
    expect(await fate()).toEqual({ status: 'undelivered', error, heard: [true, false] });
    expect(app.log).toContain(`warn: SMS to 27825550101 was not delivered: ${error}`);
  });

  it('of delivery adds no result, and is never overruled', async () => {
    const fate = await sendAs('a2');
    for (const status of ['Success', 'Failed']) {
      await report({ id: 'a2', status });
      expect(await fate()).toEqual({ ...sent, status: 'delivered' });
    }
  });

  it('of delivery corrects one of non-delivery', async () => {
    const fate = await sendAs('a3');
    await report({ id: 'a3', status: 'AbsentSubscriber' });
    await fate();
    await report({ id: 'a3', status: 'Success' });
    expect(await fate()).toEqual({ status: 'delivered', error: null, heard: [true, false, true] });
  });

  it("waits for its message's id, and is dropped if that never comes", async () => {
    for (const id of ['a4', 'of another app']) await report({ id, status: 'Rejected' });
    const waiting = "SELECT FROM @_private_jobs WHERE (payload->>'round')::int > 1";
    await eventually(async () => expect(await platformSql(app.database, waiting)).toHaveLength(2));
    const lastRound = `UPDATE @_private_jobs SET payload = (payload::jsonb || '{"round": 7}')::json
      WHERE payload->>'providerId' = 'of another app' AND locked_by IS NULL RETURNING id`;
    await eventually(async () =>
      expect(await platformSql(app.database, lastRound)).toHaveLength(1),
    );
    expect(await (await sendAs('a4'))()).toMatchObject({ status: 'undelivered' });
  });
});

describe('a report of Twilio', () => {
  beforeAll(() => use('twilio'));
  const path = '/gateway/twilio/delivery-reports';
  const accepted = (sid: string): Answer => [201, { sid }];

  it('is asked for, and believed when it is signed', async () => {
    const fate = await send('t1', accepted('SM7'));
    expect(provider.got('t1')).toMatchObject([
      { StatusCallback: `https://app.invalid/desk${path}#rc=3&rp=ct,rt,5xx` },
    ]);
    const form = { MessageStatus: 'undelivered', MessageSid: 'SM7', ErrorCode: '30003' };
    expect((await postAsTwilio(app, path, form, { token: 'guess' })).status).toBe(401);
    await postAsTwilio(app, path, { ...form, MessageStatus: 'sent' });
    expect(await fate()).toEqual(sent);

    expect((await postAsTwilio(app, path, form)).status).toBe(204);
    const error = 'Twilio reports undelivered (30003).';
    expect(await fate()).toEqual({ status: 'undelivered', error, heard: [true, false] });
  });

  it('is done without when Twilio cannot reach the app', async () => {
    const fate = await send(
      't2',
      [400, { code: 21609, message: 'Not a valid URL' }],
      accepted('SM8'),
    );
    expect(provider.got('t2').map((form) => 'StatusCallback' in form)).toEqual([true, false]);
    expect(await fate()).toEqual(sent);
  });
});
