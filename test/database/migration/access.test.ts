import { chownSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openDatabase, platformSchema, roleNames } from '../../../src/database/index.ts';
import { selfSignedCertificate } from '../../support/certificate.ts';
import { temporaryServer } from '../../support/temporary-server.ts';
import { schemaUnderTest } from './schema-under-test.ts';

const model = { Visit: { fee: 'int', nurses: 'ManyToMany Nurse' }, Nurse: {} };

describe('the three roles', () => {
  it('can read, write and administer the app, later tables too, and none of our own', async () => {
    const app = schemaUnderTest();
    await app.migrate({});
    await app.migrate(model, {
      scripts: { 'a.sql': 'CREATE MATERIALIZED VIEW fees AS SELECT fee FROM visit' },
    });
    const statements = [
      'TABLE visit; TABLE fees',
      'INSERT INTO visit DEFAULT VALUES; UPDATE visit SET fee = 1; DELETE FROM visit',
      'CREATE TABLE extra (); DROP TABLE extra; TRUNCATE visit CASCADE',
      `TABLE ${platformSchema(app.schema)}.last_migration`,
    ];
    const allowed = async (role: string) => {
      const outcomes = [];
      for (const sql of statements) {
        const attempt = app.sql(`SET LOCAL ROLE ${app.schema}_${role}; ${sql}`);
        outcomes.push(
          await attempt.then(
            () => true,
            ({ code }) => code,
          ),
        );
      }
      return outcomes;
    };
    const denied = '42501';
    expect(await allowed('reader')).toEqual([true, denied, denied, denied]);
    expect(await allowed('writer')).toEqual([true, true, denied, denied]);
    expect(await allowed('admin')).toEqual([true, true, true, denied]);
  });

  it('do not get back what a script took from them', async () => {
    const app = schemaUnderTest();
    await app.migrate(model, {
      scripts: { 'a.sql': `REVOKE SELECT ON nurse FROM ${app.schema}_reader` },
    });
    await app.migrate({ ...model, Ward: {} });
    expect(
      await app.values("SELECT has_table_privilege($1, 'nurse', 'SELECT')", [
        `${app.schema}_reader`,
      ]),
    ).toEqual([false]);
  });

  it('are left out of a throw-away schema', async () => {
    const app = schemaUnderTest();
    await app.migrate(model, { roles: false });
    expect(
      await app.sql('SELECT FROM pg_roles WHERE rolname = ANY ($1)', [roleNames(app.schema)]),
    ).toEqual([]);
  });
});

describe('a database user who is no superuser', () => {
  async function asUser(attributes = '') {
    const admin = schemaUnderTest();
    const user = `${admin.schema}_user`;
    await admin.sql(`CREATE ROLE ${user} LOGIN PASSWORD 'secret' ${attributes}`);
    const url = Object.assign(new URL(admin.database.url), { username: user, password: 'secret' });
    const database = openDatabase({ url: url.href, schema: admin.schema });
    onTestFinished(async () => {
      await database.close();
      await admin.sql(`DROP OWNED BY ${user} CASCADE; DROP ROLE ${user}`);
    });
    return { admin, user, app: schemaUnderTest(database) };
  }

  it('is told what rights are needed, and needs no more than to own two schemas', async () => {
    const { admin, user, app } = await asUser();
    expect((await app.refusal(model)).remedy).toContain('GRANT CREATE ON DATABASE');
    await admin.sql(
      `CREATE SCHEMA ${app.schema} AUTHORIZATION ${user}; CREATE SCHEMA ${platformSchema(app.schema)} AUTHORIZATION ${user}`,
    );
    expect((await app.migrate(model)).notices).toEqual([
      expect.stringContaining('were not set up'),
    ]);
    await app.migrate({ ...model, Nurse: { name: 'string' } });

    await admin.sql(`CREATE ROLE ${app.schema}_reader`);
    await app.migrate({ ...model, Nurse: { name: 'string' } });
    await admin.sql(`SET LOCAL ROLE ${app.schema}_reader; TABLE nurse`);
  });

  it('is told who owns a schema that another user migrated', async () => {
    const { admin, app } = await asUser();
    await admin.migrate(model);
    const [owner] = await admin.values('SELECT current_user');
    expect((await app.refusal(model)).remedy).toContain(`Connect as their owner, ${owner},`);
  });

  it('creates the schemas and the roles when allowed to', async () => {
    const { admin, user, app } = await asUser('CREATEROLE');
    const [name] = await admin.values('SELECT quote_ident(current_database())');
    await admin.sql(`GRANT CREATE ON DATABASE ${name} TO ${user}`);
    expect((await app.migrate(model)).notices).toEqual([]);
    await admin.sql(`SET LOCAL ROLE ${app.schema}_writer; INSERT INTO nurse DEFAULT VALUES`);
  });
});

it("leaves another app's schema alone, and is not misled by its tables", async () => {
  const [ours, theirs] = [schemaUnderTest(), schemaUnderTest()];
  await theirs.migrate({ Visit: { fee: 'string', note: 'string' } });
  await theirs.sql("INSERT INTO visit (fee) VALUES ('free')");
  await ours.migrate(model);
  await ours.migrate({}, { prune: (await ours.preview({})).leftovers });
  await ours.migrate(
    {},
    {
      scripts: {
        'a.sql': `DO $$ BEGIN SET LOCAL search_path = ${theirs.schema}; PERFORM ${ours.schema}.__he_delete_table_or_view__('visit'); END $$`,
      },
    },
  );
  expect(await theirs.values('SELECT fee FROM visit')).toEqual(['free']);
  expect((await theirs.preview({ Visit: { fee: 'string', note: 'string' } })).upToDate).toBe(true);
});

it('migrates over verified TLS, into a schema whose name needs quotes', async () => {
  const { certificate, key } = selfSignedCertificate('localhost');
  const files = {
    'server.crt': certificate,
    'server.key': key,
    'pg_hba.conf': 'hostssl all all 127.0.0.1/32 scram-sha-256',
  };
  let authority = '';
  const server = await temporaryServer({
    settings: ['--ssl=on'],
    prepare({ data }) {
      const { uid, gid } = statSync(data);
      for (const [name, text] of Object.entries(files)) {
        writeFileSync(join(data, name), text, { mode: 0o600 });
        chownSync(join(data, name), uid, gid);
      }
      authority = join(data, 'server.crt');
    },
  });
  const url = server.url.replace(
    /\?.*/,
    `?host=localhost&sslmode=verify-full&sslrootcert=${encodeURIComponent(authority)}`,
  );
  const app = schemaUnderTest(openDatabase({ url, schema: '1-My-App' }));
  onTestFinished(() => app.database.close().then(server.stop));
  await app.migrate(model, {
    scripts: { 'a.sql': 'INSERT INTO nurse DEFAULT VALUES; UPDATE nurse SET _id_ = DEFAULT' },
  });
  expect(
    await app.values('SELECT ssl FROM pg_stat_ssl, nurse WHERE pid = pg_backend_pid()'),
  ).toEqual([true]);
});
