// How soon a save is noticed, in a project of 500 source files of 2 kB each. Ours is the time from
// writing one file to watchProject's callback with a settled snapshot; the baseline is the time to
// chokidar's bare event in a copy of the project. Saves are 100 ms apart; the figures are medians.
import { watch } from 'chokidar';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { watchProject } from '../src/project/index.ts';
import { median, report } from './measure.ts';

const scratch = mkdtempSync(join(tmpdir(), 'helium-bench-'));
for (const copy of ['ours', 'baseline']) {
  for (let i = 0; i < 500; i++) {
    const folder = join(scratch, copy, 'model', String(i % 25));
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `${i}.mez`), '// a line of source\n'.repeat(100));
  }
}
// Files written in the last two seconds are always reread, and a real project's are older.
await sleep(2100);

let noticed = () => {};
const ours = await watchProject(join(scratch, 'ours'), () => noticed());
const baseline = watch(join(scratch, 'baseline')).on('change', () => noticed());
await once(baseline, 'ready');

const times = { ours: [] as number[], baseline: [] as number[] };
for (let round = 0; round < 31; round++) {
  for (const copy of ['ours', 'baseline'] as const) {
    await sleep(100);
    const start = performance.now();
    await new Promise<void>((resolve) => {
      noticed = resolve;
      writeFileSync(join(scratch, copy, 'model/0/0.mez'), `// save ${round}\n`);
    });
    times[copy].push(performance.now() - start);
  }
}
await Promise.all([ours.close(), baseline.close()]);
rmSync(scratch, { recursive: true });

report('from a save to a snapshot, against a bare event', {
  ours: median(times.ours),
  baseline: median(times.baseline),
  unit: 'ms',
});
