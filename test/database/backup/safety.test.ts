import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { dumpDatabase, restoreDatabase } from '../../../src/database/backup/index.ts';
import { openDatabase, resetDatabase, roleNames } from '../../../src/database/index.ts';
import { helium } from '../../support/cli.ts';
import { tempProject } from '../../support/project.ts';
import { eventually } from '../../support/provider.ts';
import { failureOf } from '../migration/schema-under-test.ts';
import { contentsOf, dumpPath, freshName, newDatabase } from './databases.ts';

const model = { Hive: { name: 'string', bees: 'int' }, Queen: { hive: 'ManyToOne Hive' } };

/** A migrated app, alone in its database. */
async function apiary(sql = '') {
  const app = await newDatabase(freshName());
  await app.migrate(model);
  await app.sql(
    `INSERT INTO hive (name, bees) SELECT 'hive ' || n, n FROM generate_series(1, 500) n; ${sql}`,
  );
  const path = dumpPath();
  return {
    ...app,
    path,
    dump: (includeSchemas?: string[]) => dumpDatabase(app.database, path, { includeSchemas }),
    restore: () => restoreDatabase(app.database, path),
    reset: () => resetDatabase(app.database),
  };
}

describe('a restore', () => {
  it('overwrites nothing, and keeps the name of the schema', async () => {
    const app = await apiary();
    await app.dump();
    await app.sql('DELETE FROM hive WHERE bees > 1');
    const before = await contentsOf(app.database);
    expect((await failureOf(app.restore())).message).toContain('overwrites nothing');
    expect(await contentsOf(app.database)).toEqual(before);

    const renamed = restoreDatabase({ ...app.database, schema: 'other' }, app.path);
    expect((await failureOf(renamed)).remedy).toContain(`--schema ${app.schema}`);
  });

  it('changes nothing if the file is cut, damaged or something else', async () => {
    const app = await apiary();
    await app.dump();
    await app.reset();
    const zipped = readFileSync(app.path);
    const text = gunzipSync(zipped).toString();
    for (const [bytes, message] of [
      [zipped.subarray(0, -1), 'is cut short'],
      [zipped.subarray(0, zipped.length / 2), 'is cut short'],
      [text.slice(0, text.lastIndexOf('sha256')), 'is cut short'],
      [text.replace('hive 250', 'hive 251'), 'is damaged'],
      [text.replace('hive 250\t', 'hive 250\t\t'), 'is damaged'],
      [text.replace('CREATE TABLE', 'CREATE TABLF'), 'is damaged'],
      [text.replace('helium-dump 1', 'helium-dump 2'), 'newer release'],
      ['PGDMP', 'is not a file that'],
      ['', 'is empty'],
    ] as const) {
      writeFileSync(app.path, bytes);
      expect((await failureOf(app.restore())).message).toContain(message);
      expect(await contentsOf(app.database)).toEqual({ objects: [], rows: {} });
    }
    writeFileSync(app.path, text);
    await app.restore();
    expect(await app.values('SELECT count(*)::int FROM hive')).toEqual([500]);
  });

  it('keeps the drift that there was, and finds what comes after', async () => {
    const app = await apiary();
    const scripts = {
      'a.sql': 'CREATE VIEW one AS SELECT 1 AS n; CREATE VIEW two AS SELECT 2 AS n',
    };
    await app.migrate(model, { scripts });
    await app.sql(
      'CREATE OR REPLACE VIEW one AS SELECT 0 AS n; ALTER TABLE hive DROP name, ADD note text',
    );
    const drift = async () => (await app.preview(model, { scripts })).drift;
    const before = await drift();
    expect(before).toHaveLength(3);
    await app.dump();
    await app.reset();
    await app.restore();
    expect(await drift()).toEqual(before);
    await app.sql('CREATE OR REPLACE VIEW two AS SELECT 0 AS n');
    expect(await drift()).toContain('The view two was changed by hand');
  });

  it('keeps every row, and says so, where rows break a check or a view', async () => {
    const app = await apiary(`
      CREATE FUNCTION most() RETURNS int LANGUAGE sql RETURN 500;
      ALTER TABLE hive ADD CONSTRAINT few CHECK (bees <= most());
      CREATE OR REPLACE FUNCTION most() RETURNS int LANGUAGE sql RETURN 5;
      CREATE MATERIALIZED VIEW shares AS SELECT 1 / bees AS share FROM hive;
      UPDATE hive SET bees = 0 WHERE bees = 1`);
    await app.dump();
    await app.reset();
    expect((await app.restore()).warnings).toEqual([
      expect.stringMatching(/constraint few .* NOT VALID/),
      expect.stringMatching(/view shares: division by zero/),
    ]);
    expect(await app.values('SELECT count(*)::int FROM hive')).toEqual([500]);
  });

  it('needs no more than two empty schemas, and names the roles that it cannot make', async () => {
    const app = await apiary();
    await app.dump();
    await app.reset();
    const user = freshName();
    await app.sql(
      `DROP ROLE ${roleNames(app.schema).join()}; CREATE ROLE ${user} LOGIN PASSWORD 'secret'`,
    );
    const url = Object.assign(new URL(app.database.url), { username: user, password: 'secret' });
    const database = openDatabase({ url: url.href, schema: app.schema });
    onTestFinished(database.close);
    expect((await failureOf(restoreDatabase(database, app.path))).remedy).toContain('GRANT CREATE');

    for (const suffix of ['', '__helium'])
      await app.sql(`CREATE SCHEMA ${app.schema}${suffix} AUTHORIZATION ${user}`);
    expect((await restoreDatabase(database, app.path)).warnings).toEqual([
      expect.stringContaining(`${app.schema}_admin, ${app.schema}_reader, ${app.schema}_writer`),
    ]);
  });

  it('opens a dump of the first version of the format', async () => {
    const app = await newDatabase('orchard');
    await restoreDatabase(app.database, join(import.meta.dirname, 'format-1.dump'));
    expect(await app.values('SELECT name FROM tree')).toEqual(['Pear\tand "quince"']);
    expect(await app.preview({ Tree: { name: 'string' } })).toMatchObject({ drift: [] });
  });
});

describe('a dump', () => {
  it('is of one moment, after a lock that it had to wait for, and holds up no writer', async () => {
    const app = await apiary();
    const holder = await app.database.pool.connect();
    await holder.query('BEGIN; TRUNCATE queen; INSERT INTO queen DEFAULT VALUES');
    const steps: string[] = [];
    const writes: Promise<unknown>[] = [];
    const dumping = dumpDatabase(app.database, app.path, {
      onProgress({ step }) {
        if (step.startsWith('table 1 ') && !steps.includes(step))
          writes.push(app.sql('DELETE FROM hive; DELETE FROM queen'));
        steps.push(step);
      },
    });
    await eventually(() => expect(steps).toContain('waiting for a migration or a lock'));
    await holder.query('COMMIT');
    holder.release();
    await Promise.all([await dumping, ...writes]);
    const counts = () =>
      app.values('SELECT count(*)::int FROM hive UNION ALL SELECT count(*)::int FROM queen');
    expect(await counts()).toEqual([0, 0]);
    await app.reset();
    await app.restore();
    expect(await counts()).toEqual([500, 1]);
  });

  it('names what it does not hold, and takes in another schema when asked', async () => {
    const app = await apiary(`
      CREATE SCHEMA lookup; CREATE TABLE lookup.breed AS SELECT 'Cape' AS name;
      CREATE VIEW breeds AS TABLE lookup.breed; CREATE VIEW public.hives AS TABLE hive;
      CREATE PUBLICATION feed FOR TABLE queen; SELECT lo_create(0)`);
    await app.sql('CREATE UNIQUE INDEX CONCURRENTLY broken ON hive ((bees % 2))').catch(() => 0);
    expect((await app.dump()).warnings).toEqual([
      expect.stringContaining('cannot be restored without them: table lookup.breed.'),
      expect.stringMatching(/depend on the app: publication of .*queen.*, view public.hives/),
      expect.stringContaining('these schemas: lookup, public.'),
      expect.stringMatching(/has not finished: .*broken/),
      expect.stringContaining('large objects'),
    ]);
    const copy = await newDatabase(app.schema);
    const failure = await failureOf(restoreDatabase(copy.database, app.path));
    expect(failure.message).toMatch(/at the view .*breeds: .*lookup/);

    await app.dump(['lookup']);
    await restoreDatabase(copy.database, app.path);
    expect(await copy.values('TABLE breeds')).toEqual(['Cape']);
  });

  it.each([
    ['CREATE OPERATOR FAMILY kin USING btree', /cannot hold the operator family .*kin/],
    [
      `CREATE VIEW egg AS SELECT 1 AS n; CREATE FUNCTION hen() RETURNS SETOF egg LANGUAGE sql AS 'SELECT 1';
       CREATE OR REPLACE VIEW egg AS SELECT n FROM hen()`,
      /depend on each other: .*hen.*egg/,
    ],
  ])('is refused, and the last one kept, after %s', async (sql, message) => {
    const app = await apiary();
    await app.dump();
    const earlier = readFileSync(app.path);
    await app.sql(sql);
    expect((await failureOf(app.dump())).message).toMatch(message);
    expect(readFileSync(app.path)).toEqual(earlier);
    expect(readdirSync(dirname(app.path))).toEqual(['app.dump']);
  });

  it('is refused if row security would hide rows from its user', async () => {
    const user = freshName();
    const app = await apiary(
      `CREATE ROLE ${user} LOGIN PASSWORD 'secret' IN ROLE pg_read_all_data`,
    );
    const url = Object.assign(new URL(app.database.url), { username: user, password: 'secret' });
    const database = openDatabase({ url: url.href, schema: app.schema });
    onTestFinished(database.close);
    expect((await dumpDatabase(database, app.path)).rows).toBeGreaterThan(500);
    await app.sql('ALTER TABLE queen ENABLE ROW LEVEL SECURITY');
    expect((await failureOf(dumpDatabase(database, app.path))).remedy).toContain('BYPASSRLS');
  });

  it('is private, replaces no other file, and can be piped', async () => {
    const app = await apiary();
    const project = tempProject({ 'helium.json': '{}' });
    const db = (args: string[], input?: Buffer) =>
      helium(['db', ...args, '--schema', app.schema, '--database-url', app.database.url], {
        cwd: project.root,
        input: input ?? '',
      });
    await app.dump();
    if (process.platform !== 'win32') expect(statSync(app.path).mode & 0o777).toBe(0o600);
    const refusal = async (path: string) =>
      (await failureOf(dumpDatabase(app.database, path))).message;
    expect(await refusal(project.path('helium.json'))).toContain('exists, and is not a dump');
    expect(await refusal(project.path('no/such.dump'))).toContain('no such file or folder');
    if (process.platform === 'linux')
      expect(await refusal('/dev/full')).toContain('the disk is full');
    expect(await db(['dump', '-', '--json'])).toMatchObject({ code: 2 });

    await app.reset();
    expect(await db(['restore', '-'], readFileSync(app.path))).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^Restored \d+ rows in \d+ tables/),
    });
  });
});
