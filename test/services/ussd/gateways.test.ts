import { randomUUID } from 'node:crypto';
import { beforeEach, describe, expect, it } from 'vitest';
import { sweepUssd } from '../../../src/services/ussd/index.ts';
import { platformSql } from '../../support/jobs.ts';
import { serveApp } from '../../support/server.ts';
import { kiosk } from './kiosk.ts';

const token = 'sixteen-characters';
const app = await serveApp(kiosk, { environment: { AFRICASTALKING_CALLBACK_TOKEN: token } });
const steps = () => app.rows('SELECT menu, selection, arguments FROM step ORDER BY _tstamp_');
beforeEach(async () => void (await app.rows('DELETE FROM step')));

describe('the generic gateway', () => {
  const path = '/gateway/ussd/water%20kiosk';

  it('passes on the other parameters, and answers with the options in order', async () => {
    const reply = await app.api(`${path}?menu=0&selection=0&msisdn=0271&request=*120%23%00`);
    expect(await reply.json()).toEqual({
      menuId: 1,
      headerText: 'Kiosk',
      isFreeText: false,
      options: [
        { order: 1, text: 'Report a leak' },
        { order: 2, text: 'Nothing' },
        { order: 9, text: 'Burst' },
      ],
    });
    expect(await steps()).toEqual([
      { menu: 0, selection: 0, arguments: { msisdn: '0271', request: '*120#' } },
    ]);
    expect(await (await app.api('/gateway/ussd/hours')).json()).toMatchObject({ options: [] });
  });

  it('answers null as an error and keeps what was saved, which a throw does not', async () => {
    const nothing = await app.api(`${path}?menu=1&selection=2`);
    expect([nothing.status, await nothing.text()]).toEqual([500, expect.stringMatching(/null/)]);
    const thrown = await app.api(`${path}?menu=1&selection=9`);
    expect([thrown.status, await thrown.text()]).toEqual([500, expect.stringMatching(/logId/)]);
    expect(await steps()).toMatchObject([{ selection: 2 }]);
  });

  it('runs nothing for a request that is not right', async () => {
    const replies = await Promise.all([
      fetch(app.url + path),
      app.api(`${path}?menu=one`),
      app.api(`${path}?selection=99999999999`),
      app.api('/gateway/ussd/none'),
      app.api(path, { method: 'HEAD' }),
    ]);
    expect(replies.map(({ status }) => status)).toEqual([401, 400, 400, 404, 404]);
    expect(await steps()).toEqual([]);
  });
});

describe("Africa's Talking", () => {
  const post = (fields: Record<string, string>, given = token) =>
    fetch(`${app.url}/gateway/africas-talking/ussd/water%20kiosk?token=${given}`, {
      method: 'POST',
      body: new URLSearchParams(fields),
    });
  function call(sessionId: string = randomUUID(), phoneNumber = '+254700000001') {
    return async (text: string) =>
      (await post({ sessionId, phoneNumber, serviceCode: '*384*7#', text })).text();
  }
  const first = 'CON Kiosk\n1. Report a leak\n2. Nothing\n9. Burst';

  it('runs only the newest step of the path, and keeps an asterisk in free text', async () => {
    const type = call('s1');
    expect(await type('')).toBe(first);
    expect(await type('1')).toBe('CON Where?');
    expect(await type('1*Tap 3*4')).toBe('END Noted: Tap 3*4');
    const caller = { msisdn: '254700000001', provider: "Africa's Talking", ussdSessionId: 's1' };
    expect(await steps()).toEqual([
      { menu: 0, selection: 0, arguments: { ...caller, request: '*384*7#' } },
      { menu: 1, selection: 1, arguments: { ...caller, request: '1' } },
      { menu: 2, selection: 1, arguments: { ...caller, request: 'Tap 3*4' } },
    ]);
  });

  it.each([
    ['98*500', '500'],
    ['98*0*98*00*5*0', '5*0'],
    ['98', '98'],
  ])("takes the network's paging out of %s after a long screen", async (path, typed) => {
    const url = `${app.url}/gateway/africas-talking/ussd/terms?token=${token}`;
    const fields = { sessionId: path, phoneNumber: '+254700000001' };
    const type = async (text: string) =>
      (await fetch(url, { method: 'POST', body: new URLSearchParams({ ...fields, text }) })).text();
    await type('');
    expect(await type(path)).toBe(`END ${typed}`);
  });

  it('leaves 98 in the answer to a screen that has no pages', async () => {
    const type = call();
    await type('1');
    expect(await type('1*98*500')).toBe('END Noted: 98*500');
  });

  it('gives a repeated request the same reply, at the same moment or later', async () => {
    const type = call();
    expect(await Promise.all(['', '', ''].map(type))).toEqual([first, first, first]);
    expect(new Set(await Promise.all(['1', '1', '1'].map(type)))).toEqual(new Set(['CON Where?']));
    expect(await type('')).toBe(first);
    expect(await steps()).toHaveLength(2);
  });

  it('shows a menu again for a choice that is not on it', async () => {
    const type = call();
    for (const path of ['', '7', '7*', '7**x']) expect(await type(path)).toBe(first);
    expect(await type('7**x*1')).toBe('CON Where?');
    expect(await steps()).toHaveLength(2);
  });

  it('follows answers that were dialled with the code', async () => {
    expect(await call()('1*Gate')).toBe('END Noted: Gate');
    expect(await steps()).toHaveLength(3);
  });

  it("keeps two phones' calls apart, even with one session id", async () => {
    await call('shared', '+254700000001')('1*Private');
    expect(await call('shared', '+254700000002')('')).toBe(first);
  });

  it.each(['2', '9'])('ends with an error on the phone after the choice %s', async (choice) => {
    const type = call();
    await type('');
    for (const path of [choice, choice, `${choice}*1`])
      expect(await type(path)).toMatch(/^END Sorry/);
    expect(await steps()).toHaveLength(choice === '2' ? 2 : 1);
  });

  it('runs nothing for a request that is not right', async () => {
    const fields = { sessionId: 's', phoneNumber: '+254700000001' };
    const replies = await Promise.all([
      post(fields, 'wrong'),
      post({ ...fields, sessionId: '' }),
      post({ ...fields, text: '1*'.repeat(1001) }),
    ]);
    expect(replies.map(({ status }) => status)).toEqual([401, 400, 400]);
    expect(await steps()).toEqual([]);
  });

  it('forgets calls that are long over', async () => {
    await platformSql(app.database, "UPDATE @ussd_steps SET at = now() - interval '2 hours'");
    await call()('');
    await sweepUssd(app.database);
    expect(await platformSql(app.database, 'SELECT FROM @ussd_steps')).toHaveLength(1);
  });
});
