// `helium db seed` beside PostgreSQL copying the same rows, with the same checks, keys and indexes,
// from plain tables by INSERT … SELECT. There are three related objects, with a pattern, a phone
// number, a many-to-many relationship and a script's unique index. The time of the command is that of
// the whole process. Each is the median of three rounds, which start from empty tables.
//
// BENCH_SEED_ROWS sets the rows of each object (100,000).
import { execFileSync } from 'node:child_process';
import { race, report } from './measure.ts';
import { withPostgres } from './postgres.ts';
import { withProject } from './project.ts';

const rows = Number(process.env.BENCH_SEED_ROWS ?? 100_000);
const tables = ['village', 'grower', 'harvest', 'grower_markets'];
const files = {
  'helium.json': '{ "name": "bench" }',
  'web-app/lang/en.lang': 'invalid = Not valid',
  'sql-scripts/unique.sql': 'CREATE UNIQUE INDEX IF NOT EXISTS one_permit ON grower (permit);',
  'Model.mez': `validator permitNumber { notnull(); regex("^[A-Z]{2}[0-9]{5}$"); }
    persistent object Village { string name; decimal latitude; decimal longitude; }
    persistent object Grower {
      string fullName; string mobileNumber; date dateOfBirth; @permitNumber("invalid") string permit;
      @ManyToOne Village village via growers; @ManyToMany Village markets via sellers;
    }
    persistent object Harvest { decimal weight; datetime weighed; @ManyToOne Grower grower via harvests; }`,
};

await withPostgres((url) =>
  withProject(files, url, async (project) => {
    const psql = (command: string) => execFileSync('psql', ['-X', '-q', url, '-c', command]);
    const forEach = (statement: (table: string) => string) => psql(tables.map(statement).join(';'));
    const empty = () =>
      psql(`SET session_replication_role = replica;
        TRUNCATE ${tables.map((table) => `bench.${table}`)}, bench__helium.made_up_contacts`);
    const seed = () => {
      const { added } = project.helium('db', 'seed', '--rows', String(rows), '--yes');
      if (added !== 3 * rows) throw new Error(`${added} rows were added, not ${3 * rows}`);
    };

    project.helium('migrate');
    seed();
    forEach((table) => `CREATE TABLE public.${table} AS TABLE bench.${table}`);
    const copy = () => forEach((table) => `INSERT INTO bench.${table} TABLE public.${table}`);
    const fromEmpty = (fill: () => unknown) => () => [empty(), fill()];
    const { ours, baseline } = await race({ ours: fromEmpty(seed), baseline: fromEmpty(copy) }, 3);
    report(`${rows} rows of each / INSERT … SELECT`, { ours, baseline, unit: 'ms', atMost: 3 });
  }),
);
