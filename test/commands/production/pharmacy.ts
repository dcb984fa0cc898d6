/** An app for real `serve --production` processes, and the means to start and watch them. */
import type { Database } from '../../../src/database/index.ts';
import { addApiUser } from '../../../src/services/api-users/index.ts';
import { staff } from '../../server/pages/staff.ts';
import { startApp } from '../../support/app.ts';
import { afterFile } from '../../support/clean-up.ts';
import { sharedHelium } from '../../support/cli.ts';
import { menuItem, view } from '../../support/pages.ts';
import { sharedProject } from '../../support/project.ts';
import { basic } from '../../support/server.ts';

export const pharmacyFiles = {
  ...staff,
  'model/Stock.mez': `persistent object Shelf { int packs; }
    persistent object Order { string medicine; string patient; }`,
  'sql-scripts/shelf.sql':
    'INSERT INTO shelf (packs) SELECT 0 WHERE NOT EXISTS (SELECT FROM shelf)',
  'services/Api.mez': `unit Api;
    @GET("packs") int packs() { Shelf shelf = Shelf:all().first(); return shelf.packs; }
    @GET("restock") int restock() {
      Shelf shelf = Shelf:all().first();
      shelf.packs = shelf.packs + 1;
      return shelf.packs;
    }
    @GET("order/{medicine}") void order(string medicine) {
      Order order = Order:new();
      order.medicine = medicine;
      order.save();
      Mez:log(medicine);
    }
    @GET("spin") void spin() { Mez:log("spinning"); for (;;) {} }
    @GET("hoard") void hoard() { Order:new().save(); Order:all().length(); for (;;) {} }
    @GET("fail") void fail() { throw "out of stock"; }
    @POST("note") void note(json note) {}
    @Scheduled("0 0 31 2 *") void count() { Order order = Order:new(); order.medicine = "counted"; order.save(); }`,
  'web-app/presenters/Ordering.mez': `unit Ordering; Order order;
    void init() { order = Order:new(); }
    DSL_VIEWS next() { return DSL_VIEWS.Patient; }
    void keep() { order.save(); }`,
  'web-app/views/Ordering.vxml': view(
    'label="Ordering" unit="Ordering" init="init"',
    `${menuItem('Ordering', 'Clerk')}
     <textfield label="Medicine"><binding variable="order"><attribute name="medicine"/></binding></textfield>
     <submit label="Next" action="next"/>`,
  ),
  'web-app/views/Patient.vxml': view(
    'label="Patient" unit="Ordering"',
    `<textfield label="Patient"><binding variable="order"><attribute name="patient"/></binding></textfield>
     <submit label="Save" action="keep"/>`,
  ),
};

/** Migrates a schema. Whatever `serve` starts on it is killed when the file's tests have ended. */
export async function pharmacy(settings: object = {}, database?: Database) {
  const files = {
    ...pharmacyFiles,
    'helium.json': JSON.stringify({ apiName: 'app', ...settings }),
  };
  const app = await startApp(files, database);
  const project = sharedProject(files);
  afterFile(project.dispose);
  const { user, password } = await addApiUser(app.database, 'counter');
  const authorization = basic(user, password);

  function start(...flags: string[]) {
    const running = sharedHelium(
      ['serve', '--production', '--schema', app.database.schema, ...flags],
      { cwd: project.root, env: { DATABASE_URL: app.database.url } },
    );
    afterFile(() => running.stop('SIGKILL'));
    return running;
  }

  async function serve(...flags: string[]) {
    const running = start('--port', '0', ...flags);
    const [, url] = await running.waitFor(/Ready at (http:\S+)\n/);
    /** Each on a connection of its own, as from many clients. */
    async function get(path: string, headers = {}) {
      const init = { headers: { authorization, connection: 'close', ...headers } };
      const reply = await fetch(url + (path.startsWith('/') ? path : `/rest/app/${path}`), init);
      return { status: reply.status, headers: reply.headers, text: await reply.text() };
    }
    const lines = () =>
      [...running.output().matchAll(/^\{.*\}$/gm)].map(([line]) => JSON.parse(line));
    return { ...running, url, get, lines };
  }

  /** Keeps every write to the shelf waiting, until it is let go. */
  async function holdShelf() {
    const client = await app.database.pool.connect();
    await client.query('BEGIN; SELECT FROM shelf FOR UPDATE');
    const [{ pid }] = (await client.query('SELECT pg_backend_pid() AS pid')).rows;
    const blocked = 'SELECT FROM pg_stat_activity WHERE $1 = ANY (pg_blocking_pids(pid))';
    return {
      isAwaited: async () => (await app.rows(blocked, [pid])).length > 0,
      letGo: () => client.release(true),
    };
  }

  return { ...app, project, password, start, serve, holdShelf };
}

export type Pharmacy = Awaited<ReturnType<typeof pharmacy>>;
export type Served = Awaited<ReturnType<Pharmacy['serve']>>;
