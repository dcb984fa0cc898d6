import { createHmac } from 'node:crypto';
import { beforeEach, describe, expect, it } from 'vitest';
import { callOn, grantTo } from '../../support/jobs.ts';
import { serveApp } from '../../support/server.ts';
import { postAsTwilio, publicUrl } from './twilio.ts';

const token = 'a-long-enough-token';
const environment = { AFRICASTALKING_CALLBACK_TOKEN: token, TWILIO_AUTH_TOKEN: 'twilio-token' };
const desk = `unit Desk;
  @Role("Ranger") persistent object Ranger { string name; }
  persistent object Note { string words; }
  uuid hire() { Ranger r = Ranger:new(); r.name = "Ada"; r.save(); return r._id; }
  void note(string words) { Note n = Note:new(); n.words = words; n.save(); }
  @ReceiveSms("Sightings / north") void plain(string number, string text) {
    note(String:concat(number, ": ", text));
    if (text == "fail") { throw "No."; }
  }
  @ReceiveSms("fields") void withFields(string number, string text, json fields) {
    string from = fields.jsonGet("from");
    string to = fields.jsonGet("to");
    note(String:concat(number, " ", from, " ", to));
  }
  @ReceiveSms("role") void withRole(Ranger ranger, string text) { note(String:concat(ranger.name, ": ", text)); }
  @ReceiveSms("both") void withBoth(Ranger ranger, string number, string text) {
    note(String:concat(ranger.name, " at ", number, ": ", text));
  }`;
const files = { 'Desk.mez': desk, 'helium.json': JSON.stringify({ publicUrl }) };
const app = await serveApp(files, { environment });
await grantTo(app.database, ['Ranger', await callOn(app, 'Desk:hire')], { mobile: '254711000111' });

const plain = encodeURIComponent('Sightings / north');
const notes = async () => (await app.rows('SELECT words FROM note')).map(({ words }) => words);
beforeEach(() => app.rows('DELETE FROM note'));

describe('the generic gateway', () => {
  const post = (name: string, body: unknown, headers = {}) =>
    app.api(`/gateway/sms/${name}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });

  it.each([
    [plain, '+254711000111: Two owls'],
    ['fields', '+254711000111 +254711000111 4455'],
    ['role', 'Ada: Two owls'],
    ['both', 'Ada at +254711000111: Two owls'],
  ])('calls the function "%s" with the arguments that it asks for', async (name, note) => {
    const response = await post(name, { from: '+254711000111', text: 'Two owls', to: '4455' });
    expect([response.status, await response.json()]).toEqual([200, { status: 'received' }]);
    expect(await notes()).toEqual([note]);
  });

  it('takes a number as a number, an empty text, and text padded with NULs', async () => {
    await post(plain, { from: 27825550101, text: '' });
    await post(plain, { from: '1', text: 'é\0\0' });
    expect((await notes()).sort()).toEqual(['1: é', '27825550101: ']);
  });

  it.each([
    [401, plain, { from: '1', text: 'x' }, { authorization: `Basic ${btoa('a:b')}` }],
    [404, 'unknown', { from: '1', text: 'x' }, {}],
    [422, 'role', { from: '27820000000', text: 'x' }, {}],
    [400, plain, { text: 'x' }, {}],
    [400, plain, { from: '1', text: ['x'] }, {}],
    [400, plain, [], {}],
    [400, plain, '{"from":', {}],
    [413, plain, { from: '1', text: 'x'.repeat(70_000) }, {}],
    [415, plain, 'from=1', { 'content-type': 'text/plain' }],
    [500, plain, { from: '1', text: 'fail' }, {}],
  ])('answers %i and changes nothing (%#)', async (status, name, body, headers) => {
    const response = await post(name, body, headers);
    expect([response.status, await notes()]).toEqual([status, []]);
  });

  it('does not count a message that failed as seen', async () => {
    await post(plain, { from: '1', text: 'fail', id: 'm1' });
    await post(plain, { from: '1', text: 'again', id: 'm1' });
    await post(plain, { from: '1', text: 'and again', id: 'm1' });
    expect(await notes()).toEqual(['1: again']);
  });
});

describe("Africa's Talking", () => {
  const post = (name: string, id: string, query = `?token=${token}`, from = '+254711000111') =>
    fetch(`${app.url}/gateway/africas-talking/sms/${name}${query}`, {
      method: 'POST',
      body: new URLSearchParams({
        id,
        from,
        to: '4455',
        text: 'Two owls',
        date: '2026-01-05 10:00:00',
      }),
    });

  it('gives the number as digits, and the fields as they came', async () => {
    expect((await post('fields', 'at1')).status).toBe(200);
    expect(await notes()).toEqual(['254711000111 +254711000111 4455']);
  });

  it('finds a sender whose digits are unclear without their plus', async () => {
    const ranger = await callOn(app, 'Desk:hire');
    await grantTo(app.database, ['Ranger', ranger], { mobile: '00712000123' });
    await post('both', 'at-short', undefined, '+712000123');
    expect(await notes()).toEqual(['Ada at 712000123: Two owls']);
  });

  it('is handled once when it repeats itself, even at the same moment', async () => {
    const responses = await Promise.all([1, 2, 3, 4].map(() => post('role', 'at2')));
    expect(responses.map(({ status }) => status)).toEqual([200, 200, 200, 200]);
    expect(await notes()).toEqual(['Ada: Two owls']);
  });

  it.each(['', '?token=', '?token=wrong', `?token=${token}x`])(
    'is refused with the query "%s"',
    async (query) => {
      expect([(await post('role', 'at3', query)).status, await notes()]).toEqual([401, []]);
    },
  );

  it('is told that a message from a stranger has arrived, and the log is told that it was dropped', async () => {
    const response = await post('role', 'at4', undefined, '+254700000000');
    expect([response.status, await notes()]).toEqual([200, []]);
    expect(app.log).toContainEqual(expect.stringMatching(/^warn: .*dropped.*254700000000/));
  });

  it('is refused while no token is set', async () => {
    environment.AFRICASTALKING_CALLBACK_TOKEN = '';
    expect([(await post('role', 'at5', '?token=')).status, await notes()]).toEqual([401, []]);
  });
});

describe('Twilio', () => {
  const path = `/gateway/twilio/sms/${plain}`;
  const form = (MessageSid: string) => ({ From: '+254711000111', MessageSid, Body: 'Hibou ✓' });

  it('is handled once, and is given nothing to send back', async () => {
    const signed = `https://app.invalid/desk${path}BodyHibou ✓From+254711000111MessageSidSM1`;
    const signature = createHmac('sha1', 'twilio-token').update(signed).digest('base64');
    const init = { method: 'POST', headers: { 'x-twilio-signature': signature } };
    for (let times = 0; times < 2; times++) {
      const response = await fetch(app.url + path, {
        ...init,
        body: new URLSearchParams(form('SM1')),
      });
      expect([response.status, await response.text()]).toEqual([200, '<Response/>']);
    }
    expect(await notes()).toEqual(['254711000111: Hibou ✓']);
  });

  it('may sign the URL with its port', async () => {
    await postAsTwilio(app, path, form('SM2'), {
      signedUrl: `https://app.invalid:443/desk${path}`,
    });
    expect(await notes()).toHaveLength(1);
  });

  it.each([
    { token: 'guess' },
    { signedUrl: 'https://app.invalid/desk/gateway/twilio/sms/role' },
    { changes: { Body: 'Other words' } },
    { changes: { Extra: '1' } },
  ])('is refused when the signature does not fit: %j', async (fault) => {
    const { status } = await postAsTwilio(app, path, form('SM3'), fault);
    expect([status, await notes()]).toEqual([401, []]);
  });

  it('is refused while no token is set', async () => {
    environment.TWILIO_AUTH_TOKEN = '';
    const { status } = await postAsTwilio(app, path, form('SM4'), { token: '' });
    expect([status, await notes()]).toEqual([401, []]);
  });
});
