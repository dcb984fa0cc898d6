import { afterAll, beforeEach, expect, it } from 'vitest';
import { readBacklog } from '../../../src/services/messaging/backlog.ts';
import { countInbox } from '../../../src/services/messaging/inbox.ts';
import { helium } from '../../support/cli.ts';
import { callOn, drained, platformSql } from '../../support/jobs.ts';
import { sharedProject } from '../../support/project.ts';
import { eventually } from '../../support/provider.ts';
import { serveApp } from '../../support/server.ts';
import { postAsTwilio, publicUrl } from './twilio.ts';

const files = {
  'Desk.mez': `unit Desk;
    persistent object Note { string words; string phone; }
    persistent object Jinx { string name; }
    void note(string words) {
      Note n = Note:new(); n.words = words; n.save();
      Jinx[] jinxes = Jinx:all();
      if (jinxes.length() > 0) { throw "Jinxed"; }
    }
    void jinx() { Jinx j = Jinx:new(); j.save(); }
    void text() { Note n = Note:new(); n.phone = "27825550101"; Mez:sms(n, "phone", "hello"); }
    @ReceiveSms("desk") void receive(string number, string text, json fields) { note(text); }
    @OnSmsResultUpdate void hear(__sms_result__ result) { note("result"); }`,
  'web-app/lang/en.lang': 'hello = Hello',
  'helium.json': JSON.stringify({ publicUrl, sms: { attempts: 2, retrySeconds: 3600 } }),
};
const app = await serveApp(files, { environment: { TWILIO_AUTH_TOKEN: 'twilio-token' } });
const { database } = app;
const project = sharedProject(files);
afterAll(project.dispose);
const flags = [
  '--project',
  project.root,
  '--database-url',
  database.url,
  '--schema',
  database.schema,
];
const inbox = async (...words: string[]) =>
  (await helium(['inbox', ...words, ...flags, '--json'])).json;

const notes = async () =>
  (await app.rows('SELECT words FROM note ORDER BY 1')).map(({ words }) => words);
const mend = () => app.rows('DELETE FROM jinx');
const restart = () => app.reload(files);
const byTwilio = (MessageSid: string) =>
  postAsTwilio(app, '/gateway/twilio/sms/desk', {
    From: '+254711000111',
    MessageSid,
    Body: MessageSid,
  });
async function byGateway(text: string) {
  const body = new URLSearchParams({ from: '1', text });
  const response = await app.api('/gateway/sms/desk', { method: 'POST', body });
  return response.ok ? (await response.json()).status : response.status;
}

beforeEach(async () => {
  await app.rows('DELETE FROM note');
  await callOn(app, 'Desk:jinx');
});

it('acknowledges an SMS whose function fails, and handles it once when that is mended', async () => {
  expect((await byTwilio('SM1')).status).toBe(200);
  expect([await notes(), await countInbox(database)]).toEqual([[], { waiting: 1, failed: 0 }]);
  expect(app.log.join('\n')).toMatch(/^error.*inbound SMS.*@ReceiveSms\("desk"\)/m);
  await mend();
  await Promise.all([restart(), byTwilio('SM1'), byTwilio('SM1')]);
  await drained(database);
  await byTwilio('SM1');
  expect([await notes(), await readBacklog(database)]).toEqual([['SM1'], []]);
});

it('handles once what a gateway sends again after a 500, before our retry or after it', async () => {
  expect([await byGateway('early'), await byGateway('late')]).toEqual([500, 500]);
  await mend();
  expect(await byGateway('early')).toBe('received');
  await restart();
  await drained(database);
  expect([await byGateway('late'), await notes()]).toEqual(['repeated', ['early', 'late']]);
  expect(await byGateway('late')).toBe('received');
});

it('keeps what has used up its attempts, for the operator to replay or discard', async () => {
  for (const id of ['SM2', 'SM3']) await byTwilio(id);
  await restart();
  await drained(database);
  await callOn(app, 'Desk:text');
  const giveUp =
    'UPDATE @_private_jobs SET attempts = max_attempts WHERE last_error IS NOT NULL RETURNING id';
  await eventually(async () => expect(await platformSql(database, giveUp)).toHaveLength(1));

  const { entries } = await inbox('list');
  const failed = { status: 'failed', error: expect.stringContaining('Jinxed') };
  expect(entries).toMatchObject([
    { kind: 'sms', from: '254711000111', text: 'SM2', ...failed },
    { text: 'SM3' },
    { kind: 'result', ...failed },
  ]);
  await mend();
  await inbox('discard', entries[1].id, '--yes');
  expect(await inbox('replay')).toMatchObject({ replayed: 2 });
  await drained(database);
  expect([(await notes()).sort(), await readBacklog(database)]).toEqual([['SM2', 'result'], []]);
});

it("does not take another sender's message with the same id for a repeat", async () => {
  await mend();
  const stored =
    "INSERT INTO @received_sms (gateway, description, message_id) VALUES ('generic', 'desk', 'old')";
  await platformSql(database, stored);
  const statuses = [];
  for (const [from, id] of [
    ['27825550101', '7'],
    ['27825550102', '7'],
    ['+27825550101', '7'],
    ['1', 'old'],
  ] as const) {
    const body = new URLSearchParams({ from, id, text: 'Hello' });
    statuses.push(
      (await (await app.api('/gateway/sms/desk', { method: 'POST', body })).json()).status,
    );
  }
  expect(statuses).toEqual(['received', 'received', 'repeated', 'repeated']);
});
