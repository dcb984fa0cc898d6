import { expect, it } from 'vitest';
import { platformSchema } from '../../../src/database/index.ts';
import { schemaUnderTest } from './schema-under-test.ts';

const model = { Visit: { fee: 'int' } };
const scripts = {
  'a.sql': `CREATE OR REPLACE VIEW kinds AS SELECT 'paid' AS kind FROM visit WHERE fee::varchar IN ('1', '2');
    ALTER TABLE visit DROP CONSTRAINT IF EXISTS fair, ADD CONSTRAINT fair CHECK (fee BETWEEN 1 AND 9 AND fee <> 5)`,
};

it('takes neither a view nor a check that a restore has reworded for drift', async () => {
  const app = schemaUnderTest();
  await app.migrate(model, { scripts });
  const definitions = () =>
    app.values(`SELECT pg_get_viewdef('kinds') UNION ALL SELECT pg_get_constraintdef(oid)
      FROM pg_constraint WHERE conrelid = 'visit'::regclass AND conname = 'fair'`);
  const [view, check] = await definitions();
  // As pg_restore does: the definitions in PostgreSQL's words, and then the rows.
  await app.sql(`DROP VIEW kinds; CREATE VIEW kinds AS ${view}
    ALTER TABLE visit DROP CONSTRAINT fair, ADD CONSTRAINT fair ${check};
    UPDATE ${platformSchema(app.schema)}.last_migration SET hash = hash`);
  const reworded = await definitions();
  expect(reworded[0]).not.toBe(view);
  expect(reworded[1]).not.toBe(check);
  expect(await app.preview(model, { scripts })).toMatchObject({ upToDate: true, drift: [] });

  await app.sql(`CREATE OR REPLACE VIEW kinds AS SELECT 'other' AS kind`);
  expect((await app.preview(model, { scripts })).drift).toEqual([
    'The view kinds was changed by hand',
  ]);
});
