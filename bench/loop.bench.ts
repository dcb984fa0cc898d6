// The development loop, on the generated app of large-app.ts. Times are medians.
//   - Compiling: the whole `helium compile` process, in turns with `helium --version`; and 100,000
//     lines against twenty times 5,000, both less the time of `--version`, so that 1 is linear.
//   - Reloading: from writing a file under `helium serve` until a REST function gives the new
//     answer, asking every few milliseconds.
//   - Memory: the resident size of that server over 100,000 requests and 200 reloads.
import { setTimeout as delay } from 'node:timers/promises';
import { largeApp, unitFile } from './large-app.ts';
import { median, race, report } from './measure.ts';
import { withPostgres } from './postgres.ts';
import { type Project, version, withProject } from './project.ts';

let apps = 0;
const appOf = (lines: number) => ({
  ...largeApp(lines),
  'helium.json': `{ "name": "app${++apps}", "apiName": "bench" }`,
});

async function compiling(url: string): Promise<number> {
  const { baseline, small, large } = await withProject(appOf(5000), url, (five) =>
    withProject(appOf(100_000), url, (hundred) =>
      race(
        {
          baseline: version,
          small: () => five.helium('compile'),
          large: () => hundred.helium('compile'),
        },
        9,
      ),
    ),
  );
  report('compile 5,000 lines / helium --version', {
    ours: small,
    baseline,
    unit: 'ms',
    atMost: 2,
  });
  report('compile 100,000 lines / 20 × 5,000', {
    ours: large - baseline,
    baseline: 20 * (small - baseline),
    unit: 'ms',
    atMost: 1.2,
  });
  return baseline;
}

async function served(project: Project) {
  const server = await project.serve();
  const headers = { authorization: project.authorization() };
  const ask = async () => (await fetch(`${server.url}/rest/bench/v0/version`, { headers })).json();
  let edits = 0;
  async function reload(): Promise<number> {
    const text = unitFile(0, ++edits);
    const start = performance.now();
    project.write({ 'services/Lots0.mez': text });
    while ((await ask()) !== edits) await delay(3);
    return performance.now() - start;
  }
  await ask();
  return { ask, reload, megabytes: server.megabytes };
}

async function reloading(project: Project): Promise<number> {
  const { reload } = await served(project);
  const times: number[] = [];
  for (let edit = 0; edit < 11; edit++) {
    await delay(500);
    times.push(await reload());
  }
  return median(times);
}

async function memory(project: Project): Promise<void> {
  const { ask, reload, megabytes } = await served(project);
  const sizes: number[] = [];
  for (let round = 0; round < 200; round++) {
    await reload();
    for (let batch = 0; batch < 20; batch++) await Promise.all(Array.from({ length: 25 }, ask));
    sizes.push(megabytes());
  }
  const [middle, last] = [median(sizes.slice(50, 100)), median(sizes.slice(150))];
  report('peak memory / limit', { ours: Math.max(...sizes), baseline: 250, unit: 'MB', atMost: 1 });
  report('memory in the last quarter / the second', {
    ours: last,
    baseline: middle,
    unit: 'MB',
    atMost: 1.1,
  });
}

await withPostgres(async (url) => {
  const baseline = await compiling(url);
  for (const [lines, atMost] of [
    [5000, 0.5],
    [50_000, 1.5],
  ]) {
    const ours = await withProject(appOf(lines), url, reloading);
    report(`reload ${lines.toLocaleString('en')} lines / helium --version`, {
      ours,
      baseline,
      unit: 'ms',
      atMost,
    });
  }
  await withProject(appOf(5000), url, memory);
});
