import { describe, expect, it, vi } from 'vitest';
import { helium, startHelium } from '../support/cli.ts';
import { testDatabase } from '../support/database.ts';
import { tempProject, type Files } from '../support/project.ts';

const visit = (members: string) => ({
  'model/Visit.mez': `persistent object Visit { ${members} }`,
});

function app(files: Files) {
  const project = tempProject({ 'helium.json': '{}', ...files });
  const { url, schema, pool } = testDatabase();
  const options = { cwd: project.root, env: { DATABASE_URL: url } };
  const words = (line: string) => [...line.split(' '), '--schema', schema];
  return {
    ...project,
    schema,
    pool,
    run: (line: string) => helium(words(line), options),
    start: (line: string) => startHelium(words(line), options),
    rows: async (sql: string) => (await pool.query(sql)).rows,
  };
}

describe('helium migrate', () => {
  it('plans, checks, applies, and then has nothing to do', async () => {
    const { run, rows, schema } = app({
      ...visit('int fee;'),
      'sql-scripts/seed.sql': 'INSERT INTO visit (fee) VALUES (7)',
    });
    const plan = await run('migrate --dry-run');
    expect(plan.code).toBe(0);
    expect(plan.stdout).toContain(`-- Create a table for Visit\nCREATE TABLE "${schema}"."visit"`);
    expect(plan.stdout).toContain('--   sql-scripts/seed.sql');
    expect(plan.stdout).toContain('-- The changes:\n--   Create a table for Visit\n');
    expect(plan.stdout).not.toContain('add_job');

    const pending = await run('migrate --check --json');
    expect([pending.code, pending.json.ok]).toEqual([3, false]);
    const applied = await run('migrate --json');
    expect(applied.json).toMatchObject({
      ok: true,
      changes: pending.json.changes,
      scripts: ['sql-scripts/seed.sql'],
    });
    expect(applied.stderr).toContain('Running sql-scripts/seed.sql\n✔ Migrate the database\n');

    expect(await run('migrate --check')).toMatchObject({
      code: 0,
      stdout: 'The database is up to date.\n',
    });
    expect(await rows('SELECT fee FROM visit')).toEqual([{ fee: 7 }]);

    await rows('ALTER TABLE visit ALTER fee TYPE text');
    const drifted = await run('migrate --check');
    expect(drifted.code).toBe(3);
    expect(drifted.stderr).toMatch(/changed by hand[^]*ALTER "fee" TYPE integer/);
    expect((await run('migrate --dry-run')).code).toBe(1);
  });

  it('renames, and prunes only after showing the counts and being told to', async () => {
    const { run, rows, write } = app(visit('int fee; string note;'));
    await run('migrate');
    await rows("INSERT INTO visit (fee, note) VALUES (7, 'a'), (8, NULL), (9, 'b')");
    write(visit('int price;'));
    const { stdout } = await run('migrate');
    expect(stdout).toContain('helium migrate --rename Visit.fee=price');
    expect(stdout).toContain('column visit.note');
    expect((await run('migrate --rename fee')).code).toBe(2);

    const unasked = await run('migrate --rename Visit.fee=price --prune');
    expect(unasked.code).toBe(2);
    expect(unasked.stderr).toMatch(/─\ncolumn visit\.note +2\n\n/);
    expect(await rows('SELECT note FROM visit WHERE fee = 7')).toEqual([{ note: 'a' }]);

    expect(
      (await run('migrate --rename Visit.fee=price --prune --yes --json')).json.leftovers,
    ).toEqual([]);
    expect(await rows('SELECT sum(price)::int FROM visit')).toEqual([{ sum: 24 }]);
    await expect(rows('SELECT note FROM visit')).rejects.toThrow('does not exist');
  });

  it('leaves nothing behind, and no lock, when it is killed in the middle', async () => {
    const { run, start, rows, write, schema } = app(visit('int fee;'));
    await run('migrate');
    write({
      ...visit('int fee; string note;'),
      'sql-scripts/a.sql': "INSERT INTO visit (note) VALUES ('once')",
      'sql-scripts/b.sql': `DO $${schema}$ BEGIN PERFORM pg_sleep(600); END $${schema}$`,
    });
    const running = start('migrate');
    const sleeping = `SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep' AND query LIKE '%${schema}%'`;
    await vi.waitUntil(async () => (await rows(sleeping)).length > 0, 90_000);
    await running.stop('SIGKILL');

    write({ 'sql-scripts/b.sql': '' });
    expect((await run('migrate --json')).json.changes).toMatchObject([
      { description: 'Add a column for Visit.note' },
    ]);
    expect(await rows('SELECT note FROM visit')).toEqual([{ note: 'once' }]);
  });

  it('works online, warns of what breaks the running release, and keeps a history', async () => {
    const { run, rows, write } = app(visit('int fee;'));
    await run('migrate');
    await rows('INSERT INTO visit (fee) VALUES (7)');
    write({
      ...visit('int fee; @Given("missing") string note;'),
      'model/Given.mez': 'validator Given { notnull(); }',
      'sql-scripts/a.sql': "-- helium: online\nUPDATE visit SET note = 'none'",
    });
    const { json, stderr } = await run('migrate --online --json');
    expect(json.changes[0]).toMatchObject({ blocks: 'reads and writes', table: 'visit', rows: 1 });
    expect(json.warnings).toEqual([expect.stringContaining('inserts of Visit will fail')]);
    expect(stderr).toContain('sql-scripts/a.sql:2: running in batches');
    expect((await run('db history --limit 1')).stdout).toMatch(
      /^2\. .* online by \w+, done in .*\n {2}Add a column for Visit\.note\n[^]*Run sql-scripts\/a\.sql\n$/,
    );
  });

  it('leaves the structure alone under preventSchemaGeneration', async () => {
    const { run } = app({
      ...visit('int fee;'),
      'helium.json': '{ "preventSchemaGeneration": true }',
    });
    expect((await run('migrate')).stdout).toContain('the schema lacks: table visit');
  });

  it('stops at a compile error', async () => {
    const { code, stderr } = await app(visit('integer fee;')).run('migrate');
    expect([code, stderr]).toEqual([1, expect.stringContaining('model/Visit.mez:1:')]);
  });
});

describe('helium sql-scripts', () => {
  const seed = "-- née\nINSERT INTO visit (note) VALUES ('Zoë');\n";

  it('runs scripts in any encoding, and again only for a change or by force', async () => {
    const { run, rows, write } = app({
      ...visit('string note;'),
      'sql-scripts/b/utf16.sql': Buffer.from(`\uFEFF${seed}`, 'utf16le'),
      'sql-scripts/a bom.sql': `\uFEFF${seed}`,
      'sql-scripts/notes.txt': 'not SQL',
    });
    const scripts = ['sql-scripts/a bom.sql', 'sql-scripts/b/utf16.sql'];
    expect((await run('sql-scripts list --json')).json).toEqual({
      ok: true,
      scripts,
      changed: scripts,
    });
    expect((await run('sql-scripts run --json')).json.scripts).toEqual(scripts);
    write({ 'sql-scripts/a bom.sql': seed.replaceAll('\n', '\r\n') });
    expect((await run('sql-scripts run --json')).json.scripts).toEqual([]);
    expect((await run('sql-scripts run --force --dry-run --json')).json.scripts).toEqual(scripts);
    await run('sql-scripts run --force');
    expect(await rows('SELECT note, count(*)::int FROM visit GROUP BY 1')).toEqual([
      { note: 'Zoë', count: 4 },
    ]);
  });

  it('names the file, line and column of a failure', async () => {
    const { run } = app({ ...visit(''), 'sql-scripts/seed.sql': seed });
    const { code, json } = await run('sql-scripts run --json');
    expect([code, json.error]).toMatchObject([
      1,
      { file: 'sql-scripts/seed.sql', line: 2, column: 20 },
    ]);
  });
});

it('helium db refresh refreshes materialised views', async () => {
  const { run, rows } = app({
    ...visit('int fee;'),
    'sql-scripts/a.sql': 'CREATE MATERIALIZED VIEW fees AS SELECT fee FROM visit',
  });
  await run('migrate');
  await rows('INSERT INTO visit (fee) VALUES (7)');
  expect((await run('db refresh --json')).json).toEqual({ ok: true, views: ['fees'] });
  expect(await rows('TABLE fees')).toEqual([{ fee: 7 }]);
  expect(await run('db refresh Takings')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Choose from: fees'),
  });
});
