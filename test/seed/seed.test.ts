import { describe, expect, it } from 'vitest';
import { seedDatabase } from '../../src/seed/index.ts';
import { refuseIfMadeUp } from '../../src/services/messaging/made-up-contacts.ts';
import { startApp, type TestApp } from '../support/app.ts';
import { helium } from '../support/cli.ts';
import { tempProject } from '../support/project.ts';

const options = { rows: 60, roleRows: 0, seed: 1, now: Date.UTC(2026, 0, 1) };
const seed = ({ database, compiled }: TestApp, more = {}) =>
  seedDatabase(database, compiled.app.model, { ...options, ...more });
const lang = { 'web-app/lang/en.lang': 'no = No' };

const files = {
  ...lang,
  'App.mez': `
validator local { notnull(); regex("^0[678][0-9]{8}$"); }
validator twice { notnull(); regex("^([A-Z]{2})\\\\d\\\\1$"); }
validator short { notnull(); minlen(3); maxlen(5); }
validator narrow { notnull(); minval(0.001); maxval(0.002); }
validator huge { minval(3000000000.0); }
validator never { minlen(5); maxlen(4); }
enum CROP { Maize, Beans }
@Role("Officer") persistent object Officer { string name; }
persistent object Village { string name; @OneToOne Farmer chief via leads; }
@NotTracked persistent object Farmer {
  string firstName; string fullName; string email; string phone; date dateOfBirth; decimal latitude;
  @local("no") string mobileNumber; @twice("no") string code; @short("no") string notes;
  @narrow("no") decimal share; @huge("no") bigint serial; @never("no") string unused;
  CROP crop; blob photo; json extra; uuid token; bool deleted;
  @ManyToOne Village village via farmers;
  @ManyToOne Farmer mentor via pupils;
  @ManyToOne Officer officer via farmers;
  @ManyToMany Village markets via traders;
  @ManyToMany Farmer friends via friendOf;
  beforeCreate { before.fullName = "From the trigger"; }
}
persistent object Loan { string status; string reference; int term; date startsOn; date paidOn;
  string cash; string card; @ManyToOne Farmer farmer via loans; }
persistent object Tally { int farmers; }`,
  'sql-scripts/rules.sql': `
ALTER TABLE village ALTER chief_fk SET NOT NULL;
ALTER TABLE farmer ALTER village_fk SET NOT NULL;
CREATE UNIQUE INDEX one_name ON farmer (lower(firstname)) WHERE NOT deleted;
CREATE UNIQUE INDEX one_loan ON loan (farmer_fk);
ALTER TABLE loan ADD CHECK (status IN ('due', 'won''t pay')), ADD CHECK (term BETWEEN 360 AND 365),
  ADD CHECK (reference ~ '^L[0-9]{4}$'), ADD CHECK ((cash IS NULL) <> (card IS NULL)),
  ADD CHECK (paidon > '2040-01-01'), ALTER paidon SET NOT NULL, ALTER status SET NOT NULL, ALTER term SET NOT NULL;
DROP TABLE tally;
CREATE VIEW tally AS SELECT count(*)::int AS farmers FROM farmer;`,
};

const contents = (app: TestApp) =>
  Promise.all(
    ['village', 'farmer', 'loan', 'farmer_markets', 'farmer_friends'].map((table) =>
      app.rows(`SELECT to_jsonb(t) - '_tx_id_' - '_change_seq_' AS row FROM ${table} t ORDER BY 1`),
    ),
  );

describe('a model with every kind of rule', async () => {
  const app = await startApp(files);
  await app.rows("INSERT INTO officer (_id_) VALUES ('00000000-0000-4000-8000-000000000001')");
  const result = await seed(app);
  const farmers = await app.rows('SELECT * FROM farmer ORDER BY _tstamp_');

  it('gets rows for all but roles and views, and is told what is left empty', () => {
    expect(result).toEqual({
      objects: ['Village', 'Farmer', 'Loan'].map((name) => ({ name, added: 60, kept: 0 })),
      warnings: [
        'No value was found for Farmer.unused that satisfies minlen(5) and maxlen(4), so it is left empty.',
      ],
    });
  });

  it('gets plausible values that pass the validators, and runs no trigger', () => {
    for (const farmer of farmers) {
      expect(farmer).toMatchObject({
        fullname: expect.stringMatching(/^\p{Lu}\p{L}+ \p{Lu}[\p{L}']+$/u),
        email: expect.stringMatching(/^[a-z]+\.[a-z]+\d+@example\.org$/),
        phone: expect.stringMatching(/^999\d{8}$/),
        dateofbirth: expect.stringMatching(/^(19[4-9]|200)\d-/),
        // No CHECK can hold a back reference, so only the seeding itself has enforced this one.
        code: expect.stringMatching(/^([A-Z]{2})\d\1$/),
        photo_mtype__: 'image/png',
        photo_size__: farmer.photo.length,
        officer_fk: '00000000-0000-4000-8000-000000000001',
      });
    }
    expect(new Set(farmers.map(({ phone }) => phone)).size).toBe(60);
  });

  it('links every row, and an object to itself only as a tree', async () => {
    expect(farmers.filter(({ mentor_fk }) => mentor_fk === null)).toEqual([farmers[0]]);
    expect(farmers.filter(({ mentor_fk, _id_ }) => mentor_fk >= _id_)).toEqual([]);
    expect(
      await app.rows(`SELECT (SELECT count(DISTINCT farmer_fk)::int FROM farmer_markets) AS traders,
        (SELECT count(DISTINCT farmer_fk)::int FROM farmer_friends WHERE farmer_fk <> friends_fk) AS friends,
        (SELECT count(farmer_fk)::int FROM loan) AS loans, (SELECT count(DISTINCT status)::int FROM loan) AS statuses`),
    ).toEqual([{ traders: 60, friends: 59, loans: 60, statuses: 2 }]);
  });

  it('lets no message go to a made-up contact, however the app writes it', async () => {
    const [{ mobilenumber, email }] = farmers;
    for (const recipient of [mobilenumber, `+27 ${mobilenumber.slice(1)}`, email.toUpperCase()])
      await expect(refuseIfMadeUp(app.database, recipient)).rejects.toThrow('was made up');
    await expect(refuseIfMadeUp(app.database, '27825550101')).resolves.toBeUndefined();
  });

  it('gets the same rows for the same seed, and from a second run only what is missing', async () => {
    const before = await contents(app);
    await app.rows('TRUNCATE village, farmer, loan CASCADE');
    await seed(app);
    expect(await contents(app)).toEqual(before);

    await app.rows("UPDATE village SET name = 'Edited'");
    expect((await seed(app, { rows: 70 })).objects[0]).toMatchObject({ added: 10, kept: 60 });
    expect((await seed(app, { seed: 2 })).objects[0]).toMatchObject({ added: 60, kept: 0 });
    expect(await app.rows("SELECT FROM village WHERE name = 'Edited'")).toHaveLength(60);
  });
});

describe('what cannot be satisfied', async () => {
  const app = await startApp({
    ...lang,
    'App.mez': `validator digit { notnull(); regex("^[0-9]$"); }
      @Role("Clerk") persistent object Clerk { string name; }
      persistent object Shelf { string name; }
      persistent object Box { @digit("no") string slot; @ManyToOne Shelf shelf; @ManyToOne Clerk clerk; }`,
  });

  it.each([
    ['CREATE UNIQUE INDEX rule ON box (slot)', 'DROP INDEX rule', /Too few .* Box\.slot/],
    [
      'ALTER TABLE box ADD CONSTRAINT rule CHECK (length(slot) = 2)',
      'ALTER TABLE box DROP CONSTRAINT rule',
      /No value .* Box\.slot that passes the check rule/,
    ],
    [
      'ALTER TABLE box ALTER clerk_fk SET NOT NULL',
      'ALTER TABLE box ALTER clerk_fk DROP NOT NULL',
      /There is no Clerk for Box\.clerk/,
    ],
    ['ALTER TABLE box ADD own int NOT NULL', 'ALTER TABLE box DROP own', /made-up Box: .*"own"/],
  ])('is named, and nothing is stored: %s', async (add, remove, message) => {
    await app.rows(add);
    await expect(seed(app, { rows: 11 })).rejects.toThrow(message);
    expect(await app.rows('SELECT FROM shelf')).toEqual([]);
    await app.rows(remove);
  });

  it('includes validators that contradict one another', async () => {
    const { model } = app.compiled.app;
    const impossible = JSON.parse(JSON.stringify(model).replace('^[0-9]$', '^a(?<=b)'));
    await expect(seedDatabase(app.database, impossible, options)).rejects.toThrow(
      'No value was found for Box.slot that satisfies regex("^a(?<=b)"). Nothing was stored.',
    );
  });
});

it('seeds a database that is not the embedded one only when told', async () => {
  const source = 'persistent object Shelf { string name; }';
  const { database, rows } = await startApp(source);
  const cwd = tempProject({ 'App.mez': source }).root;
  const command = ['db', 'seed', '--rows', '3', '--schema', database.schema, '--json'];
  const run = (...more: string[]) =>
    helium([...command, ...more], { cwd, env: { DATABASE_URL: database.url } });
  expect(await run()).toMatchObject({ code: 2, stdout: expect.stringContaining('--yes') });
  expect(await rows('SELECT FROM shelf')).toEqual([]);
  expect((await run('--yes')).json).toEqual({
    ok: true,
    added: 3,
    objects: [{ name: 'Shelf', added: 3, kept: 0 }],
    warnings: [],
  });
});
