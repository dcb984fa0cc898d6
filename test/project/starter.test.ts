import { expect, it } from 'vitest';
import { compile } from '../../src/compiler/index.ts';
import { migrate } from '../../src/database/index.ts';
import { expected } from '../../src/model/index.ts';
import { readProject, scaffoldProject } from '../../src/project/index.ts';
import { testDatabase } from '../support/database.ts';
import { tempProject } from '../support/project.ts';

it("seeds the starter app's rows once, however often its scripts run", async () => {
  const project = tempProject();
  const database = testDatabase();
  scaffoldProject(project.root, 'starter');

  for (const attribute of ['', 'string address;']) {
    project.write({ 'model/Extra.mez': `persistent object Extra { ${attribute} }` });
    const { sources, scripts } = readProject(project.root);
    const { model } = expected(compile(sources).app, 'the app');
    const report = await migrate(database, { model, scripts, stores: [] });
    expect(report.scripts).toEqual(['sql-scripts/seed.sql']);
  }

  const { rows } = await database.pool.query(
    'SELECT fullname FROM patient JOIN clinic ON clinic._id_ = clinic_fk ORDER BY 1',
  );
  expect(rows.map((row) => row.fullname)).toEqual(['Amara Okafor', 'Sipho Ndlovu', 'Zoë Jacobs']);
});
