import { expect, test } from 'vitest';
import { migrate } from '../../../src/database/index.ts';
import { deploymentOf } from '../../../src/host/index.ts';
import { listGrants, identityDatabaseOf } from '../../../src/services/identities/index.ts';
import { compileApp, startApp } from '../../support/app.ts';

const appWith = (object: string) => `@Role("Keeper") persistent object ${object} { string name; }`;

test.each([
  ['Apiarist', [{ from: 'beekeeper', to: 'apiarist' }]],
  ['BeeKeeper', []],
])('a user keeps their role when its object is renamed to %s', async (object, renames) => {
  const { runtime, database } = await startApp(appWith('Beekeeper'));
  const { query, table } = identityDatabaseOf(runtime);
  await query(
    `WITH person AS (INSERT INTO ${table('identities')} (mobile) VALUES ('27825550101') RETURNING id),
       keeper AS (INSERT INTO beekeeper DEFAULT VALUES RETURNING _id_)
     INSERT INTO ${table('grants')} (identity_id, object, object_id)
     SELECT id, 'Beekeeper', _id_ FROM person, keeper`,
  );
  const renamed = compileApp(appWith(object));
  const deployment = deploymentOf(renamed, renamed.project.settings);
  await migrate(database, deployment, { renames, roles: false });
  const after = await startApp(appWith(object), database);
  expect(await listGrants(after.runtime)).toMatchObject([{ grant: { object } }]);
});
