import { beforeAll, describe, expect, it } from 'vitest';
import { apiCaller } from '../../../src/runtime/index.ts';
import { findOutboxMessage, sendSms } from '../../../src/services/messaging/index.ts';
import { migrateStores, withTransaction } from '../../../src/database/index.ts';
import {
  madeUpContactsStore,
  recordMadeUp,
} from '../../../src/services/messaging/made-up-contacts.ts';
import { countFaults } from '../../../src/services/providers/faults.ts';
import { callOn, drained, platformSql } from '../../support/jobs.ts';
import { eventually, type Answer } from '../../support/provider.ts';
import { serveApp } from '../../support/server.ts';
import { library, recipient, secrets, smsProvider } from './library.ts';

const provider = await smsProvider();
const environment: Record<string, string> = { ...secrets };
const app = await serveApp(library, { mode: 'production', environment });
const use = (driver: string, more = {}) =>
  app.reload({ ...library, ...provider.settings(driver, { attempts: 3, ...more }) });

let sent = 0;

async function send(answers: Answer[], number = '27825550101') {
  const text = `Message ${++sent} & more: café ✓`;
  provider.script(text, ...answers);
  const id = (await callOn(app, 'Post:text', number, text)) as string;
  await drained(app.database);
  return {
    text,
    requests: provider.got(text),
    message: await findOutboxMessage(app.database, id),
    errors: (
      await app.rows('SELECT error FROM __sms_result__ WHERE smsid = $1 ORDER BY attempt', [id])
    ).map(({ error }) => error),
    heard: await app.rows(
      'SELECT attempt, success, done FROM heard WHERE sms = $1 ORDER BY _tstamp_',
      [id],
    ),
  };
}

describe("Africa's Talking", () => {
  beforeAll(() => use('africas-talking', { countryCode: '254' }));

  it('is sent the form that it asks for, and its id is kept', async () => {
    const { text, requests, message } = await send([]);
    expect(requests).toEqual([
      { username: 'library', to: '+27825550101', message: text, from: 'LIBRARY', bulkSMSMode: '1' },
    ]);
    expect(message).toMatchObject({
      status: 'sent',
      driver: 'africas-talking',
      providerId: 'ATXid_1',
    });
    expect(app.log.join('\n')).not.toContain(text);
  });

  it.each([
    ['0711 000 111', '+254711000111'],
    ['711000111', '+254711000111'],
    ['+27 (0)82 555 0101', '+27825550101'],
    ['0027 82 555 0101', '+27825550101'],
    ['+27 (82) 555-0101', '+27825550101'],
  ])('is given %s as %s', async (number, to) => {
    expect((await send([], number)).requests).toMatchObject([{ to }]);
  });

  it('is not given a number that was made up', async () => {
    const { database } = app;
    await migrateStores(database, [madeUpContactsStore]);
    await withTransaction(database, (client) =>
      recordMadeUp(client, database.schema, ['0825550199']),
    );
    expect(await send([], '27825550199')).toMatchObject({
      requests: [],
      message: { status: 'failed', error: '27825550199 was made up by "helium db seed".' },
    });
  });

  it('is tried again after passing faults, with a result and a callback for each attempt', async () => {
    const { errors, heard } = await send([recipient(405, 'InsufficientBalance'), 'drop']);
    expect(errors).toEqual([
      "Africa's Talking refused the message: InsufficientBalance (405)",
      expect.stringContaining("The connection to Africa's Talking failed"),
      null,
    ]);
    expect(heard).toEqual([
      { attempt: 1, success: false, done: false },
      { attempt: 2, success: false, done: false },
      { attempt: 3, success: true, done: true },
    ]);
  });

  it("spends no attempt on the operator's faults, and logs their remedies", async () => {
    const { message } = await send([
      [201, { SMSMessageData: { Message: 'InvalidSenderId', Recipients: [] } }],
      'drop',
      'drop',
    ]);
    expect(message).toMatchObject({ status: 'sent', attempts: 4 });
    expect(app.log.join('\n')).toMatch(/^error.*InvalidSenderId.*"sms.from"/m);
    expect(app.log.join('\n')).toMatch(/^error.*InsufficientBalance.*Top up/m);
  });

  it('is not asked again after a refusal, which comes in a successful reply', async () => {
    const { errors, heard } = await send([recipient(403, 'InvalidPhoneNumber')]);
    expect(errors).toEqual([expect.stringContaining('InvalidPhoneNumber')]);
    expect(heard).toEqual([{ attempt: 1, success: false, done: true }]);
  });

  it('is given up after the last attempt', async () => {
    const { message, heard } = await send([
      [200, '<html>'],
      [502, ''],
      [500, 'Oops'],
    ]);
    expect(message).toMatchObject({
      status: 'failed',
      error: "Africa's Talking answered 500: Oops",
    });
    expect(heard.map(({ done }) => done)).toEqual([false, false, true]);
  });
});

describe('Twilio', () => {
  beforeAll(() => use('twilio'));

  it('is sent the form that it asks for, again after a 429', async () => {
    const { text, requests, message } = await send([[429, { code: 20429, message: 'Too many' }]]);
    expect(requests).toEqual(Array(2).fill({ To: '+27825550101', From: 'LIBRARY', Body: text }));
    expect(message).toMatchObject({ status: 'sent', providerId: 'SM1', error: null });
  });

  it('is not asked again after a refusal', async () => {
    const { errors } = await send([[400, { code: 21610, message: 'Unsubscribed' }]]);
    expect(errors).toEqual(['Twilio answered 400: Unsubscribed (21610)']);
  });

  it.each([21408, 21608, 21659])('holds a message through the error %s', async (code) => {
    const { message } = await send([
      [400, { code, message: 'No' }],
      [201, { sid: `SM${code}` }],
    ]);
    expect(message).toMatchObject({ status: 'sent', providerId: `SM${code}` });
  });

  it('is not asked about a number with no country code', async () => {
    const { errors, requests } = await send([], '0825550101');
    expect([errors, requests]).toEqual([[expect.stringContaining('"sms.countryCode"')], []]);
  });

  it('forgets the text of a secret once it has gone', async () => {
    const { runtime } = app.host.current();
    const id = await runtime.transaction({ actor: apiCaller }, (context) =>
      sendSms(context, { to: '27825550101', text: 'Password: plum', secret: true }),
    );
    await drained(app.database);
    expect(provider.got('Password: plum')).toHaveLength(1);
    expect(await findOutboxMessage(app.database, id)).toMatchObject({ status: 'sent', body: null });
  });

  it('takes a messaging service as the sender', async () => {
    const from = `MG${'a'.repeat(32)}`;
    await use('twilio', { from });
    expect((await send([])).requests).toMatchObject([{ MessagingServiceSid: from }]);
  });

  it('is tried again when it stalls', async () => {
    await use('twilio', { timeoutSeconds: 1 });
    const { errors, message } = await send(['stall']);
    expect([errors[0], message?.status]).toEqual(['Twilio did not answer within 1 s.', 'sent']);
  });

  it('holds messages while its secret is wrong, and sends all as soon as one goes through', async () => {
    await use('twilio', { retrySeconds: 600, attempts: 1 });
    environment.TWILIO_AUTH_TOKEN = 'stale';
    const ids = [];
    for (const text of ['Held', 'Held too', 'Too old'])
      ids.push((await callOn(app, 'Post:text', '27825550101', text)) as string);
    const held = async () => (await countFaults(app.database)).sms;
    await eventually(async () => expect(await held()).toBe(3));
    expect(app.log.join('\n')).toMatch(/^error.*401.*TWILIO_AUTH_TOKEN/m);

    const hasten = (id: string) =>
      platformSql(
        app.database,
        "UPDATE @_private_jobs SET run_at = now() WHERE payload->>'id' = $1",
        [id],
      );
    await platformSql(
      app.database,
      "UPDATE @outbox SET created_at = now() - interval '31 days' WHERE id = $1",
      [ids[2]],
    );
    await hasten(ids[2]);
    await eventually(async () => expect(await held()).toBe(2));
    environment.TWILIO_AUTH_TOKEN = secrets.TWILIO_AUTH_TOKEN;
    await hasten(ids[0]);
    await drained(app.database);
    const messages = await Promise.all(ids.map((id) => findOutboxMessage(app.database, id)));
    expect([messages.map((each) => each?.status), await held()]).toEqual([
      ['sent', 'sent', 'failed'],
      0,
    ]);
  });
});
