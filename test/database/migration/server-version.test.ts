import { expect, it } from 'vitest';
import { failureOf, schemaUnderTest } from './schema-under-test.ts';

/** The test server, which gives another number when it is asked for its version. */
function posingAs(version: number) {
  const app = schemaUnderTest();
  app.database.pool.on('connect', (client) => {
    const query = client.query.bind(client) as (...given: unknown[]) => unknown;
    const posing = (text: unknown) =>
      typeof text === 'string'
        ? text.replace("current_setting('server_version_num')", String(version))
        : text;
    Object.assign(client, {
      query: (text: unknown, ...rest: unknown[]) => query(posing(text), ...rest),
    });
  });
  return app;
}

const model = { Visit: { fee: 'int' } };

it('refuses the last PostgreSQL 13, in a dry run too, and creates nothing', async () => {
  const app = posingAs(130023);
  const message = 'This server is PostgreSQL 13, and 14 or later is needed.';
  expect(await app.refusal(model)).toMatchObject({ message });
  expect(await failureOf(app.preview(model))).toMatchObject({ message });
  const schemas = 'SELECT FROM pg_namespace WHERE starts_with(nspname, $1)';
  expect(await app.sql(schemas, [app.schema])).toEqual([]);
});

it('takes the first PostgreSQL 14', async () => {
  const app = posingAs(140000);
  await app.migrate(model);
  expect(await app.columns('visit')).toHaveProperty('fee');
});
