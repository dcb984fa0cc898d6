import { describe, expect, it } from 'vitest';
import { sweep } from '../../../src/host/jobs.ts';
import { readOutbox } from '../../../src/services/messaging/index.ts';
import { callOn, drained, grantTo, platformSql } from '../../support/jobs.ts';
import { eventually } from '../../support/provider.ts';
import { serveApp } from '../../support/server.ts';
import { library, secrets, smsProvider } from './library.ts';

const provider = await smsProvider();
const app = await serveApp(
  { ...library, ...provider.settings('twilio') },
  { environment: secrets },
);
const { database } = app;

/** The messages that some work leaves in the outbox, oldest first. */
async function posted(work: () => Promise<unknown>) {
  await platformSql(database, 'DELETE FROM @outbox');
  await work();
  await drained(database);
  return (await readOutbox(database)).reverse();
}

async function member(name: string, person?: Parameters<typeof grantTo>[2]) {
  const id = await callOn(app, 'Post:join', name);
  if (person) await grantTo(database, ['Member', id], person);
  return id;
}

describe('in development', () => {
  it('prints an SMS, and leaves the real driver alone', async () => {
    const id = await callOn(app, 'Post:text', '082 555 0101', 'Two\nlines');
    await drained(database);
    expect(app.log).toContain(
      'info: SMS to 082 555 0101 (kept in the outbox):\n  │ Two\n  │ lines',
    );
    expect(provider.got('Two\nlines')).toEqual([]);
    expect(await app.rows('SELECT * FROM __sms_result__ WHERE smsid = $1', [id])).toMatchObject([
      {
        destination: '082 555 0101',
        attempt: 1,
        success: true,
        doneprocessing: true,
        error: null,
        smsoutboundconfigurationname: 'outbox',
      },
    ]);
  });

  it('prints an e-mail as plain text', async () => {
    await posted(() => callOn(app, 'Post:mail', 'ada@example.org', 'Salt & <Sand>'));
    expect(app.log).toContain(
      'info: E-mail to ada@example.org (kept in the outbox):\n  │ Subject: About Salt & <Sand>\n  │ Please return Salt & <Sand>.',
    );
  });
});

describe('the built-ins', () => {
  it('send nothing from an action that is rolled back', async () => {
    const failing = () =>
      expect(callOn(app, 'Post:textAndFail', '27825550101')).rejects.toThrow('No.');
    expect(await posted(failing)).toEqual([]);
  });

  it.each([null, 'ask at the desk'])(
    'report the number %j in a result, not to the caller',
    async (number) => {
      const id = await callOn(app, 'Post:text', number, 'Hello');
      await drained(database);
      expect(await app.rows('SELECT success, done FROM heard WHERE sms = $1', [id])).toEqual([
        { success: false, done: true },
      ]);
    },
  );

  it.each([null, ' ', 'the desk'])(
    'mark an e-mail to %j as failed, and not the caller',
    async (to) => {
      expect(await posted(() => callOn(app, 'Post:mail', to, 'Maps'))).toMatchObject([
        { status: 'failed' },
      ]);
    },
  );

  it('notify each user in their own language, and by e-mail if they have an address', async () => {
    await member('Atlas', { mobile: '33600000001', locale: 'fr' });
    await member('Atlas', { mobile: '27820000002', email: 'bo@example.org' });
    await member('Atlas');
    expect(await posted(() => callOn(app, 'Post:notifyAll', 'Atlas'))).toMatchObject([
      { channel: 'sms', recipient: '33600000001', body: 'À rendre : Atlas', status: 'sent' },
      { channel: 'sms', recipient: '27820000002', body: 'Due: Atlas', description: 'Reminder' },
      { channel: 'email', recipient: 'bo@example.org', subject: 'About Atlas', status: 'sent' },
      {
        channel: 'sms',
        status: 'failed',
        error: expect.stringContaining('Nobody has been invited'),
      },
    ]);
  });

  it("e-mail a role object at its user's address", async () => {
    const ids = [
      await member('Cy', { mobile: '27820000003', email: 'cy@example.org' }),
      await member('Di', { mobile: '27820000004' }),
    ];
    const messages = await posted(async () => {
      for (const id of ids) await callOn(app, 'Post:mailMember', id, 'Maps');
    });
    expect(messages).toMatchObject([
      { recipient: 'cy@example.org', status: 'sent' },
      { status: 'failed', error: expect.stringContaining('has no e-mail address') },
    ]);
  });

  it('mark an e-mail that names a missing report as failed, and let the action commit', async () => {
    const error =
      'Its report could not be made. There is no report "loans/overdue.jrxml" in builtin-reports.';
    expect(
      await posted(() => callOn(app, 'Post:mailReport', 'a@example.org', 'Eve')),
    ).toMatchObject([{ status: 'failed', error }]);
    expect(app.log).toContain(`error: E-mail to a@example.org was not sent: ${error}`);
    expect(await app.rows("SELECT FROM member WHERE name = 'Eve'")).toHaveLength(1);
  });
});

it("leaves a production server's messages to it, on a database that a laptop shares", async () => {
  const live = await serveApp(library, { mode: 'production' });
  await live.stop();
  const id = await callOn(live, 'Post:text', '27825550101', 'Hello');
  const laptop = await serveApp(library, { database: live.database });
  await eventually(() => expect(laptop.log.join()).toContain(`Message ${id} is real`));
  expect(await readOutbox(live.database)).toMatchObject([{ status: 'queued', attempts: 0 }]);
});

it('fails a message in production when no driver is set', async () => {
  const bare = await serveApp(library, { mode: 'production' });
  await callOn(bare, 'Post:text', '27825550101', 'Hello');
  await callOn(bare, 'Post:mail', 'ada@example.org', 'Hello');
  await eventually(async () =>
    expect(await readOutbox(bare.database)).toMatchObject([
      { status: 'failed', error: 'No e-mail driver is set: "email.driver" in helium.json.' },
      { status: 'failed', error: 'No SMS driver is set: "sms.driver" in helium.json.' },
    ]),
  );
});

it('sweeps away old messages, and keeps recent and unsent ones', async () => {
  await posted(async () => {
    for (const text of ['old', 'recent', 'unsent'])
      await callOn(app, 'Post:text', '27825550101', text);
  });
  await platformSql(
    database,
    `UPDATE @outbox SET created_at = created_at - interval '31 days', finished_at = CASE body
       WHEN 'old' THEN now() - interval '31 days' WHEN 'recent' THEN now() - interval '29 days' END`,
  );
  await sweep(app.host.current());
  expect((await readOutbox(database)).map(({ body }) => body)).toEqual(['unsent', 'recent']);
});
