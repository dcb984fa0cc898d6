import { randomUUID } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { pair } from './support/pair.ts';

const source = `
persistent object Picker {
    string name; string enrolled; bool allowed; bool locked; string link; string device;
    string seenText; date seenOn; string again; datetime redoneAt;
}
persistent object Login {
    string state; string label; datetime since; string signedOut;
    @ManyToOne Picker picker via logins;
}
persistent object Handset { string platform; string version; uuid login; }`;

const users = {
  type: 'user',
  heliumObjectName: 'picker',
  journeyObjectName: 'picker',
  enrolledFieldName: 'enrolled',
  allowedAccessFieldName: 'allowed',
  urlFieldName: 'link',
  deviceModelFieldName: 'device',
  lastConnectedFieldName: 'seenText',
  performReEnrollmentFieldName: 'again',
  reEnrollmentLastProcessedFieldName: 'redoneAt',
};

const sessions = {
  type: 'session',
  heliumObjectName: 'Picker',
  lockedFieldName: 'locked',
  lastConnectedAtFieldName: 'seenOn',
  urlFieldName: 'link',
  performReEnrollmentFieldName: 'again',
  sessionObjectName: 'Login',
  sessionObjectFieldNames: {
    stateFieldName: 'state',
    labelFieldName: 'label',
    createdAtFieldName: 'since',
    signedOutAtFieldName: 'signedOut',
    heliumObjectFkFieldName: 'picker_fk',
  },
  sessionContainerObjectName: 'Handset',
  sessionContainerObjectFieldNames: {
    platformFieldName: 'platform',
    versionFieldName: 'version',
    sessionObjectFkFieldName: 'login',
  },
};

function pickers(journeyToHeliumEnrollment: object) {
  const models = { picker: { name: 'text', enrolled: 'text' } };
  return pair({ source, models, options: { journeyToHeliumEnrollment } });
}

describe('enrolment of type user', () => {
  const enrollment = {
    enrolled: true,
    allowed_access: false,
    url: 'https://enrol.example/1',
    last_connected: '2024-05-01T08:00:00+02:00',
  };

  it('describes every user that Helium has, and leaves alone what Journey does not tell', async () => {
    const { journey, insert, sql, once } = await pickers(users);
    for (const name of ['a', 'b', 'c']) {
      journey.enrolments.set(await insert('picker', { name, device: 'known' }), { enrollment });
    }
    journey.enrolments.set(randomUUID(), { enrollment });
    await once();
    const described = {
      enrolled: 'Yes',
      allowed: false,
      link: 'https://enrol.example/1',
      seentext: '2024-05-01T06:00:00.000Z',
      device: 'known',
    };
    const rows = await sql('TABLE picker');
    expect(rows).toMatchObject([described, described, described]);
    expect(await once()).toMatchObject({ pushed: 0, pulled: 0 });
    expect(await sql('TABLE picker')).toEqual(rows);
  });

  it.each([
    ['its own', {}, { name: 'a', enrolled: 'Yes' }],
    ["the engine's", { clientId: 'd4ec6977-28ab-4caf-8872-edd39b471436' }, { name: 'a' }],
  ])('is sent on to Journey or not, under %s client id', async (_, clientId, inJourney) => {
    const { journey, row, once } = await pickers({ ...users, ...clientId });
    const id = journey.save('picker', { name: 'a' });
    journey.enrolments.set(id, { enrollment });
    await once();
    expect(journey.get('picker', id)).toEqual(inJourney);
    expect(await row('picker', id)).toMatchObject({ enrolled: 'Yes' });
  });

  it('re-enrols the users whose flag is set, once, and reports one that Journey lacks', async () => {
    const { journey, insert, row, once, reports } = await pickers(users);
    const ids = [];
    for (const again of ['YES', 't', 'no', 'true']) ids.push(await insert('picker', { again }));
    for (const id of ids.slice(0, 3)) journey.enrolments.set(id, {});
    await once();
    expect(journey.reEnrolled.sort()).toEqual(ids.slice(0, 2).sort());
    expect(await row('picker', ids[0])).toMatchObject({ again: 'No', redoneat: expect.any(Date) });
    expect(await row('picker', ids[3])).toMatchObject({ again: 'true', redoneat: null });
    expect(reports('journey-errors')).toMatchObject([{ id: ids[3] }]);
  });
});

describe('enrolment of type session', () => {
  it('keeps a row for each session and its container', async () => {
    const { journey, insert, sql, row, once } = await pickers(sessions);
    const [id, login] = [await insert('picker', { name: 'a' }), randomUUID()];
    const session = {
      id: login,
      state: 'ENROLLED',
      label: 'Field phone',
      created_at: '2024-01-02T03:04:05Z',
      signed_out_at: null as string | null,
      container: { platform: 'Android', version: '20.1' },
    };
    const user = { locked: false, last_connected_at: '2024-03-04T23:00:00Z', sessions: [session] };
    journey.enrolments.set(id, user);
    await once();
    Object.assign(session, { state: 'LOCKED', signed_out_at: '2024-04-01T00:00:00Z' });
    session.container.version = '21.0';
    await once();

    expect(await row('picker', id)).toMatchObject({ locked: false, seenon: '2024-03-04' });
    expect(await sql('TABLE login')).toMatchObject([
      {
        _id_: login,
        state: 'LOCKED',
        label: 'Field phone',
        since: new Date('2024-01-02T03:04:05Z'),
        signedout: '2024-04-01T00:00:00.000Z',
        picker_fk: id,
      },
    ]);
    expect(await sql('TABLE handset')).toMatchObject([
      { platform: 'Android', version: '21.0', login },
    ]);
  });

  it('re-enrols with a new token, and keeps its link', async () => {
    const { journey, insert, row, once } = await pickers(sessions);
    const id = await insert('picker', { again: 'Yes' });
    journey.enrolments.set(id, {});
    await once();
    expect(await row('picker', id)).toMatchObject({
      again: 'No',
      link: `${journey.origin}/enrol/${id}`,
    });
  });
});

it('names the enrolment option that does not fit the model', async () => {
  const { once } = await pickers(users);
  const run = (wrong: object) => once({ journeyToHeliumEnrollment: { ...users, ...wrong } });
  await expect(run({ urlFieldName: 'lnik' })).rejects.toMatchObject({
    message:
      '"journeyToHeliumEnrollment.urlFieldName" is "lnik", but Picker has no such attribute.',
    remedy: 'Did you mean "link"?',
  });
  await expect(run({ urlFieldName: 'locked' })).rejects.toThrow('is of type bool, not string');
  await expect(run({ heliumObjectName: 'Pickers' })).rejects.toThrow('no such persistent object');
});
