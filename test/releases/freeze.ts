// Uses the bakery through the built command, and dumps what that has stored.
import { execFileSync } from 'node:child_process';
import { basic } from '../support/server.ts';
import { visitor } from '../support/users.ts';
import { baker, bakery, lateLoaf, loaf, mill, schemas } from './bakery.ts';
import { withoutQueueCode } from './queue-code.ts';

export async function freeze(): Promise<string> {
  const { database, run, serve, journey, paid } = await bakery();
  const sql = (text: string) => database.pool.query(text);
  await run('migrate');
  await run('invite', '--role', 'Baker', '--mobile', baker.mobile, '--password', baker.password);
  await run('credentials', 'set', 'mill', '--user', mill.user, '--password', mill.password);
  const { password } = await run('api-user', 'add', 'till');
  const everyType = {
    ...{ price: 24.5, sold: 5_000_000_000, sliced: true, batch: crypto.randomUUID() },
    ...{ introduced: '2024-02-29', lastBaked: '2025-01-02T03:04:05.678Z', grain: 'Rye' },
  };
  await run('run', 'Shop:bake', JSON.stringify({ ...loaf, ...everyType }));
  await sql(`UPDATE loaf SET photo = '\\x00ff', photo_fname__ = 'a.png', photo_mtype__ = 'image/png', photo_size__ = 2;
    INSERT INTO reading (sensors) VALUES ('{"degrees": [230]}')`);

  await run('db', 'seed', '--rows', '0', '--yes');
  await sql("INSERT INTO bakery__helium.made_up_contacts VALUES ('900000001')");

  await run('run', 'Shop:askForOrders');
  await run('run', 'Shop:settle');
  const { origin, stop } = await serve();
  const browser = visitor(origin);
  await browser.signIn(baker);
  await browser.get((await browser.get('/')).location ?? '/');
  await paid(1);
  // No loaf has this name yet, so the message stays in the inbox.
  await fetch(`${origin}/gateway/sms/orders`, {
    method: 'POST',
    headers: { authorization: basic('till', password) },
    body: new URLSearchParams({ from: baker.mobile, text: lateLoaf }),
  });
  await stop();

  // Work is left waiting: jobs, a link whose target has not come, a refused record and a deletion.
  const backend = await journey();
  backend.save('loaf', { name: 'Bun', oven_id: crypto.randomUUID() });
  backend.save('loaf', { name: 'Too; odd' });
  await sql("INSERT INTO loaf (name) VALUES ('Burnt')");
  await run('sync', 'journey.json', '--once');
  await sql("DELETE FROM loaf WHERE name = 'Burnt'");
  await run('run', 'Shop:settle');
  await sql(`INSERT INTO bakery__helium.provider_faults (subject, service, problem, remedy)
    VALUES ('sms', 'sms', 'The balance is empty.', 'Top it up.')`);
  // The jobs must be due whatever the clock of the machine that opens the dump.
  await sql("UPDATE bakery__helium._private_jobs SET run_at = '2020-01-01'");

  const flags = ['--column-inserts', '--no-owner', '--no-privileges'];
  const chosen = schemas.map((schema) => `--schema=${schema}`);
  const dump = execFileSync('pg_dump', [...flags, ...chosen, database.url], { encoding: 'utf8' });
  const statements = dump
    // psql's own commands, a setting that PostgreSQL 14 lacks, and the heading of each statement.
    .replace(/^(\\(un)?restrict |SET transaction_timeout ).*\n|^--\n-- .*\n--\n/gm, '')
    .replace(/\n{3,}/g, '\n\n');
  return `-- Written by test/releases/freeze.ts. The password of the API user "till" is ${password}\n${withoutQueueCode(statements)}`;
}
