import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { nursery } from '../csv/nursery.ts';
import { helium, type Running, startHelium } from '../support/cli.ts';
import { testDatabase } from '../support/database.ts';
import { sharedProject, tempProject } from '../support/project.ts';

const database = testDatabase();
const project = sharedProject({
  ...nursery,
  'helium.json': '{}',
  'Sale.mez': `persistent object Sale {
    @named("invalid.name") string buyer;
    @ManyToOne Plant plant via sales;
    beforeCreate { if (before.buyer == null) { before.buyer = "Unknown"; } }
    afterCreate { after.plant.stock = after.plant.stock - 1; }
  }`,
});
const target = ['--database-url', database.url, '--schema', database.schema];
const cwd = project.root;
const run = (input: string, ...args: string[]) =>
  helium(['csv-import', ...args, ...target], { cwd, input, env: { TZ: 'Pacific/Auckland' } });
const rows = async (text: string) => (await database.pool.query(text)).rows;

beforeAll(async () => void (await helium(['migrate', ...target], { cwd })));
beforeEach(async () => void (await rows('DELETE FROM plant')));
afterAll(project.dispose);

test('imports standard input, and says what it left out', async () => {
  const text = 'Spring list\nSort;sown;Shelf\nOak;03/04/2021;2\n';
  const { code, stdout, stderr } = await run(
    text,
    'Plant',
    '-',
    '--map',
    'Sort=name',
    '--date-format',
    'DD/MM/YYYY',
  );
  expect({ code, stdout }).toEqual({ code: 0, stdout: 'Imported 1 row into Plant.\n' });
  expect(stderr).toContain('Lines passed over above the header: 1\nIgnored columns: Shelf\n');
  expect(await rows('SELECT name, sown::text FROM plant')).toEqual([
    { name: 'Oak', sown: '2021-04-03' },
  ]);
});

test('warns that triggers run again for rows with ids, and can skip them', async () => {
  const id = (last: number) => `a0000000-0000-4000-8000-00000000000${last}`;
  await rows(`INSERT INTO plant (_id_, stock) VALUES ('${id(0)}', 10)`);
  const sell = async (lines: string[], ...flags: string[]) => {
    const text = ['_id,buyer,plant', ...lines.map((line) => `${line},${id(0)}`)].join('\n');
    const { json } = await run(text, 'Sale', '-', '--json', ...flags);
    return { ...json, ...(await rows('SELECT stock FROM plant'))[0] };
  };
  expect(await sell([`${id(1)},Ann`])).toMatchObject({
    stock: 9,
    warnings: [{ message: expect.stringContaining('--skip-triggers') }],
  });
  expect(
    await sell([`${id(2)},Ben`, `${id(3)},`], '--skip-triggers', '--continue-on-error'),
  ).toMatchObject({ stock: 9, imported: 1, warnings: [], errors: [{ line: 3, column: 'buyer' }] });
});

test('fails with the line, the column and the flag that settles a doubt', async () => {
  const { code, json } = await run('name,sown\nOak,03/04/2021', 'Plant', '-', '--json');
  expect(code).toBe(1);
  expect(json).toMatchObject({
    ok: false,
    imported: 0,
    errors: [{ line: 2, column: 'sown', message: expect.stringContaining('--date-format') }],
  });
});

test('exits with 3 when it has set rows aside', async () => {
  project.write({ 'in.csv': 'name,stock,x\nOak,1\nAsh,lots' });
  const { code, json } = await run(
    '',
    'Plant',
    'in.csv',
    '--continue-on-error',
    '--rejects',
    'out.csv',
    '--json',
  );
  expect(code).toBe(3);
  expect(json).toMatchObject({ imported: 1, updated: 0, rejected: 1, ignoredColumns: ['x'] });
  expect(project.read('out.csv')).toContain(',Ash,lots');
});

test('shows how each column was read, and its doubts', async () => {
  const text = 'Sort;price;sown;wateredAt\nNULL;1,250;15/04/2021;2021-04-03 10:00\nOak;2,5;NA;';
  const flags = ['Plant', '-', '--map', 'Sort=name', '--time-zone', 'Africa/Nairobi', '--dry-run'];
  const { stderr } = await run(text, ...flags);
  expect(stderr).toMatch(/price +price +decimal, decimal comma +1,250 → 1.25 /);
  expect(stderr).toMatch(/sown +sown +date, day first, null for NA +15\/04\/2021 → 2021-04-15/);
  expect(stderr).toContain('Warning: Line 2, column "Sort": "NULL" is stored as text');
  const { json } = await run(text, ...flags, '--json');
  expect(json).toMatchObject({
    warnings: [{ line: 2, column: 'Sort', message: expect.stringContaining("--null 'NULL'") }],
    columns: [
      { column: 'Sort', attribute: 'name', type: 'string' },
      { decimalMark: ',' },
      { dateOrder: 'day-first', nullMarkers: ['NA'] },
      {
        timeZone: 'Africa/Nairobi',
        samples: [{ line: 2, written: '2021-04-03 10:00', stored: '2021-04-03T07:00:00.000Z' }],
      },
    ],
  });
});

test('a file of rejected rows is imported with the same flags, and keeps what is still bad', async () => {
  const flags = ['--locale', 'fr', '--rejects', 'bad.csv'];
  project.write({ 'first.csv': 'name;price;sown\nA;2,5;\nB;1,250 kg;\nC;1,750;unknown\n' });
  await run('', 'Plant', 'first.csv', ...flags, '--continue-on-error');
  const mended = project.read('bad.csv').replace(';1,250 kg', ';1,250');
  project.write({ 'bad.csv': mended });
  expect((await run('', 'Plant', 'bad.csv', ...flags)).code).toBe(1);
  expect(project.read('bad.csv')).toBe(mended);
  expect((await run('', 'Plant', 'bad.csv', ...flags, '--continue-on-error')).code).toBe(3);
  expect(await rows('SELECT price FROM plant ORDER BY name')).toEqual([
    { price: 2.5 },
    { price: 1.25 },
  ]);
  expect(project.read('bad.csv')).toMatch(/^.*\r\n.*;C;1,750;unknown\r\n$/);
});

test.each([
  [['Plnat', '-'], 'Did you mean Plant?'],
  [['Plant', '-', '--key', 'cod'], 'Did you mean code?'],
  [['Plant', '-', '--date-format', 'soon'], '--date-format cannot be "soon"'],
  [['Plant', 'helium.json', '--rejects', './helium.json'], 'the file that is being imported'],
])('%j is wrong usage', async (args, message) => {
  const { code, stderr } = await run('name\nOak', ...args);
  expect(stderr).toContain(message);
  expect(code).toBe(2);
});

describe('no row is left behind', () => {
  const lock = 606;
  const waiting = `SELECT pid FROM pg_locks WHERE locktype = 'advisory' AND objid = ${lock} AND NOT granted`;

  beforeAll(async () => {
    project.write({
      'many.csv': `stock\n${Array.from({ length: 40_000 }, (_, n) => n).join('\n')}`,
    });
    await rows(`CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS
        $$ BEGIN PERFORM pg_advisory_xact_lock(${lock}); RETURN NEW; END $$;
      CREATE TRIGGER stall BEFORE INSERT ON plant FOR EACH ROW WHEN (NEW.stock = 9000) EXECUTE FUNCTION stall()`);
  });

  /** Holds the import in the middle of the file while `interrupt` acts. */
  async function interrupted(
    interrupt: (running: Running, backend: number) => unknown,
    ...flags: string[]
  ) {
    const holder = await database.pool.connect();
    await holder.query(`SELECT pg_advisory_lock(${lock})`);
    const running = startHelium(['csv-import', 'Plant', 'many.csv', ...flags, ...target], { cwd });
    const poll = { timeout: 60_000, interval: 20 };
    const { pid } = await vi.waitUntil(async () => (await rows(waiting))[0], poll);
    await interrupt(running, pid);
    const result = await running.finished;
    holder.release(true);
    await vi.waitUntil(
      async () => (await rows(`SELECT FROM pg_stat_activity WHERE pid = ${pid}`)).length === 0,
      poll,
    );
    expect(await rows('SELECT stock FROM plant')).toEqual([]);
    return result;
  }

  test('by Ctrl-C', async () => {
    expect((await interrupted(({ child }) => child.kill('SIGINT'))).code).toBe(130);
  });

  test('by kill -9', async () => {
    const kill = ({ child }: Running) => child.kill('SIGKILL');
    expect((await interrupted(kill, '--continue-on-error', '--key', 'stock')).code).toBeNull();
  });

  test.each([[[]], [['--key', 'stock']]])(
    'by a lost connection, with the flags %j',
    async (flags) => {
      const { code, stderr } = await interrupted(
        (_, pid) => rows(`SELECT pg_terminate_backend(${pid})`),
        ...flags,
      );
      expect(stderr).toContain('The connection to the database was lost. Nothing was imported.');
      expect(code).toBe(1);
    },
  );
});

test("the starter's sample file imports as its README says", async () => {
  const { url, schema } = testDatabase();
  const starter = tempProject().root;
  cpSync(join(import.meta.dirname, '../../templates/starter'), starter, { recursive: true });
  const flags = ['--project', starter, '--database-url', url, '--schema', schema, '--json'];
  await helium(['migrate', ...flags]);
  const file = join(starter, 'data/patients.csv');
  const { json } = await helium([
    'csv-import',
    'Patient',
    file,
    '--match',
    'clinic.name',
    '--key',
    'mobileNumber',
    ...flags,
  ]);
  expect(json).toMatchObject({ ok: true, imported: 4, ignoredColumns: [] });
});
