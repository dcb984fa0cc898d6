import { expect, test } from 'vitest';
import { helium, startHelium } from '../support/cli.ts';
import { testDatabase } from '../support/database.ts';
import { tempProject } from '../support/project.ts';

const warning =
  'The view summary has no column "total", so Summary.total is always null. It has "totl": did you mean "total"?';

test('migrate, sql-scripts run and serve warn of a misspelt column of a view, and succeed', async () => {
  const { root } = tempProject({
    'helium.json': '{}',
    'model/Summary.mez': 'persistent object Summary { int total; }',
    'sql-scripts/a.sql': `DO $$ BEGIN PERFORM __he_delete_table_or_view__('summary'); END $$;
      CREATE VIEW summary AS SELECT 1 AS totl;`,
  });
  const { url, schema } = testDatabase();
  const options = { cwd: root, env: { DATABASE_URL: url } };
  const words = (line: string) => [...line.split(' '), '--schema', schema];

  expect(await helium(words('migrate'), options)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining(`Warning: ${warning}`),
  });
  for (const line of ['migrate --check --json', 'sql-scripts run --force --json'])
    expect(await helium(words(line), options)).toMatchObject({
      code: 0,
      json: { warnings: [warning] },
    });

  const server = startHelium(words('serve --port 0 --json'), options);
  await server.waitFor(/Ready at/);
  expect(await server.stop()).toMatchObject({
    code: 0,
    stderr: expect.stringContaining(warning),
    json: { warnings: [warning] },
  });
});
