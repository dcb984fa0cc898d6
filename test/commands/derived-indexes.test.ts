import { expect, test } from 'vitest';
import { helium, startHelium } from '../support/cli.ts';
import { testDatabase, testDatabaseUrl } from '../support/database.ts';
import { tempProject } from '../support/project.ts';

const lookUp = (attribute: string) => ({
  'Till.mez': `unit Till; int count() { return Sale:equals(${attribute}, 1).length(); }`,
});

test('missing indexes fail no check and stop no server, and only a development server builds them', async () => {
  const { schema, pool } = testDatabase();
  const project = tempProject({ 'Sale.mez': 'persistent object Sale { int a; int b; }' });
  const flags = [
    '--project',
    project.root,
    '--database-url',
    testDatabaseUrl(),
    '--schema',
    schema,
  ];
  const derived = async () => {
    const { rows } = await pool.query(
      "SELECT indexname FROM pg_indexes WHERE schemaname = $1 AND indexname ~ '^__he_auto'",
      [schema],
    );
    return rows.map(({ indexname }) => indexname);
  };
  await helium(['migrate', ...flags]);
  project.write(lookUp('a'));

  const check = await helium(['migrate', '--check', ...flags]);
  expect(check.code).toBe(0);
  expect(check.stdout).toContain('Index Sale by a, for Till.mez:1');

  const production = startHelium(['serve', '--production', '--port', '0', ...flags]);
  await production.waitFor(/Ready at/);
  await production.stop();
  expect(production.output()).toContain('lacks derived indexes');
  expect(await derived()).toEqual([]);

  const development = startHelium(['serve', '--port', '0', ...flags]);
  await development.waitFor(/Ready at/);
  expect(await derived()).toEqual([expect.stringContaining('sale_a_')]);
  project.write(lookUp('b'));
  await development.waitFor(/Drop the derived index/);
  expect(await derived()).toEqual([expect.stringContaining('sale_b_')]);
});
