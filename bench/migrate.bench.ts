// How long a migration takes. The apps are generated: each object has six attributes, two of them
// validated, and a link to the object before it; there is one script. The server is the embedded
// PostgreSQL with its default settings, already running and reached by URL. Figures are medians.
//   - With nothing to do: the whole `helium migrate` process for 50 objects, against
//     `helium --version`. The sources are unchanged since the run before, so their model is cached.
//   - Growth: migrate() for 500 objects against ten times that for 50, so that 1 is linear. It is
//     measured into an empty schema, after one attribute is added, and with nothing to do.
import { compile } from '../src/compiler/index.ts';
import { migrate, openDatabase, type Deployment } from '../src/database/index.ts';
import { expected } from '../src/model/index.ts';
import { median, race, report } from './measure.ts';
import { withPostgres } from './postgres.ts';
import { version, withProject } from './project.ts';

const script = {
  path: 'sql-scripts/seed.sql',
  text: "INSERT INTO thing0 (name) VALUES ('first');",
};

function sourcesOf(objects: number, extra = '') {
  const validators = 'validator Name { notnull(); maxlen(80); } validator Amount { minval(0); }';
  const things = Array.from({ length: objects }, (_, i) => ({
    path: `model/Thing${i}.mez`,
    text: `persistent object Thing${i} {
      @Name("invalid") string name; @Amount("invalid") decimal amount;
      int size; bool active; date due; datetime seen;
      ${i === 0 ? extra : `@ManyToOne Thing${i - 1} previous via following;`}
    }`,
  }));
  return [{ path: 'model/validators.mez', text: validators }, ...things];
}

function deploymentOf(objects: number, extra?: string): Deployment {
  const { app } = compile({ files: sourcesOf(objects, extra), assets: [] });
  return { model: expected(app, 'the generated app').model, scripts: [script], stores: [] };
}

async function nothingToDo(url: string): Promise<void> {
  const files = Object.fromEntries(
    [...sourcesOf(50), script].map(({ path, text }) => [path, text]),
  );
  await withProject(files, url, async ({ helium }) => {
    const ours = () => helium('migrate');
    ours();
    const times = await race({ ours, baseline: version }, 15);
    report('nothing to do, against helium --version', { ...times, unit: 'ms', atMost: 2 });
  });
}

async function growth(url: string): Promise<void> {
  const cases = ['into an empty schema', 'one attribute added', 'nothing to do'];
  const [small, large] = [50, 500].map((objects) => {
    const changed = deploymentOf(objects, 'string note;');
    return {
      objects,
      steps: [deploymentOf(objects), changed, changed],
      times: cases.map((): number[] => []),
    };
  });
  for (let round = 0; round < 3; round++) {
    for (const { objects, steps, times } of [small, large]) {
      const database = openDatabase({ url, schema: `app_${objects}_${round}` });
      for (const [i, deployment] of steps.entries()) {
        const start = performance.now();
        await migrate(database, deployment);
        times[i].push(performance.now() - start);
      }
      await database.close();
    }
  }
  for (const [i, name] of cases.entries()) {
    const [ours, baseline] = [median(large.times[i]), 10 * median(small.times[i])];
    report(`${name}, 500 objects against 10 × 50`, { ours, baseline, unit: 'ms', atMost: 1.25 });
  }
}

await withPostgres(async (url) => {
  await nothingToDo(url);
  await growth(url);
});
