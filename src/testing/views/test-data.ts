/** The rows and the users that views are opened with. */
import { type Database, platformName, refreshViews } from '../../database/index.ts';
import { Failure, idColumn, type Model, qualifiedName, tableName } from '../../model/index.ts';
import type { Actor } from '../../runtime/index.ts';
import { madeUpIds, seedDatabase } from '../../seed/index.ts';

const seed = 1;
const rowsOfEach = 8;

/** Gives one user of each role that has a table. It throws a `Failure` if no rows can be made. */
export async function addTestData(database: Database, model: Model): Promise<Actor[]> {
  const fill = (rows: number) =>
    seedDatabase(database, model, { rows, roleRows: rows, seed, now: Date.now(), forTests: true });
  // A unique index may allow only a few rows, as of an object that holds the app's settings.
  const { objects } = await fill(rowsOfEach).catch((error: unknown) => {
    if (error instanceof Failure) return fill(1);
    throw error;
  });
  await refreshViews(database);

  const users: Actor[] = [];
  for (const { name, role } of model.objects) {
    if (role === undefined || !objects.some((seeded) => seeded.name === name)) continue;
    await addIdentities(database, name, users.length);
    users.push({ role, user: { object: name, id: madeUpIds(name, seed)(0) } });
  }
  return users;
}

/** The app may rely on every role object having been invited. None of these has a password. */
async function addIdentities({ pool, schema }: Database, object: string, position: number) {
  await pool.query(
    `WITH invited AS (
       INSERT INTO ${platformName(schema, 'identities')} (id, mobile, first_names, nick_name, surname)
       SELECT ${idColumn}, $2::bigint + row_number() OVER (ORDER BY ${idColumn}), _firstnames, _nickname, _surname
       FROM ${qualifiedName(schema, tableName(object))} WHERE ${idColumn}::text LIKE '5eed%' RETURNING id)
     INSERT INTO ${platformName(schema, 'grants')} (identity_id, object, object_id)
     SELECT id, $1, id FROM invited`,
    [object, 99_900_000_000 + position * 1000],
  );
}
