import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { helium, startHelium } from '../support/cli.ts';
import { testDatabase } from '../support/database.ts';
import { sharedProject } from '../support/project.ts';
import { eventually } from '../support/provider.ts';

const database = testDatabase();
const project = sharedProject({
  'helium.json': '{}',
  'Model.mez': `
    persistent object Garden { string name; }
    persistent object Bed { string name; @ManyToOne Garden garden via beds; }
    persistent object Pest { string name; }
    persistent object Note { string text; }
    persistent object Plant {
      string name; decimal price; datetime wateredAt; blob photo;
      @ManyToOne Bed bed via plants;
      @ManyToMany Pest pests via hosts;
    }`,
});
const target = ['--database-url', database.url, '--schema', database.schema];
const cwd = project.root;
const run = (...args: string[]) => helium(['csv-export', ...args, ...target], { cwd });
const id = (n: number) => `00000000-0000-4000-8000-00000000000${n}`;

beforeAll(async () => {
  await helium(['migrate', ...target], { cwd });
  await database.pool.query(`
    INSERT INTO garden (_id_, name) VALUES ('${id(1)}', 'Walled');
    INSERT INTO bed (_id_, name, garden_fk) VALUES ('${id(2)}', 'North', '${id(1)}');
    INSERT INTO pest (_id_, name) VALUES ('${id(3)}', 'Aphid'), ('${id(4)}', 'Moth; night');
    INSERT INTO plant (_id_, name, price, wateredat, bed_fk) VALUES
      ('${id(5)}', '=1+1', 1.234, '2024-04-15 06:30', '${id(2)}'), ('${id(6)}', '', NULL, NULL, NULL);
    INSERT INTO plant_pests (plant_fk, pest_fk) VALUES ('${id(5)}', '${id(3)}'), ('${id(5)}', '${id(4)}');
    INSERT INTO note (text) SELECT repeat('x', 40000) FROM generate_series(1, 100)`);
});
afterAll(project.dispose);

test('writes ids, attributes and links, and says what it left out', async () => {
  const { json, stderr } = await run('Plant', 'plants.csv', '--json');
  expect(json).toMatchObject({ ok: true, exported: 2, omitted: ['photo'] });
  expect(stderr).toContain('a cell cannot hold a file: photo');
  expect(readFileSync(project.path('plants.csv'), 'utf8').split('\r\n')).toEqual([
    '\ufeff_id,name,price,wateredAt,bed,pests._id',
    `${id(5)},"'=1+1",1.2340,2024-04-15T06:30:00Z,${id(2)},"${id(3)}; ${id(4)}"`,
    `${id(6)},"",,,,`,
    '',
  ]);
});

test('writes chosen columns, and nothing else, to standard output', async () => {
  const columns = ['--column', 'bed.garden.name,pests.name', '--column', 'bed.plants.price'];
  const { stdout } = await run('Plant', '-', ...columns, '--delimiter', 'tab');
  expect(stdout).toBe(
    'bed.garden.name\tpests.name\tbed.plants.price\r\n"Walled"\t"Aphid; ""Moth; night"""\t"1.234"\r\n""\t\t\r\n',
  );
});

test('ends quietly when its reader has seen enough', async () => {
  const running = startHelium(['csv-export', 'Note', '-', ...target], { cwd });
  running.child.stdout.once('data', () => running.child.stdout.destroy());
  const { code, stderr } = await running.finished;
  expect({ code, error: /error/.test(stderr) }).toEqual({ code: 0, error: false });
});

test('says so if the connection is lost', async () => {
  await database.pool.query(
    `INSERT INTO garden (name) SELECT repeat('x', 40000) FROM generate_series(1, 1000)`,
  );
  const running = startHelium(['csv-export', 'Garden', '-', ...target], { cwd });
  running.child.stdout.pause();
  await eventually(async () => {
    const { rowCount } = await database.pool.query(
      `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE query LIKE $1`,
      [`COPY (%"${database.schema}"."garden"%`],
    );
    expect(rowCount).toBe(1);
  });
  running.child.stdout.resume();
  const { code, stderr } = await running.finished;
  expect(code).toBe(1);
  expect(stderr).toContain('The connection to the database was lost');
});

test('leaves the last export as it was if the next one fails', async () => {
  project.write({ 'out/notes.xlsx': 'earlier' });
  const { code, stderr } = await run('Note', 'out/notes.xlsx');
  expect(code).toBe(1);
  expect(stderr).toMatch(/at most 32,767 characters, and B2 .*\n.*Export to \.csv/);
  expect(readdirSync(project.path('out'))).toEqual(['notes.xlsx']);
  expect(readFileSync(project.path('out/notes.xlsx'), 'utf8')).toBe('earlier');
});

test.each([
  [['Plant', 'plants.xls'], 2, 'A .xls file cannot be written'],
  [['Plant', '-', '--json'], 2, 'cannot both have standard output'],
  [['Plant', '-', '--column', 'bed.nmae'], 2, 'Did you mean name?'],
  [['Plant', 'nowhere/plants.csv'], 1, 'its folder does not exist'],
])('refuses %j', async (args, exit, message) => {
  const { code, stdout, stderr } = await run(...args);
  expect(code).toBe(exit);
  expect(stdout + stderr).toContain(message);
});
