// Both sides change at random while Journey misbehaves and the engine is killed. The seed fixes the
// changes, the faults and the kills; how they interleave with the engine is up to the machine.
// So after changing the engine, run many seeds:
//   SYNC_SEEDS=$(seq -s, 3 50) npm test -- simulation interleaving
import { build } from 'esbuild';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, it, vi } from 'vitest';
import { helium, startHelium, type Running } from '../support/cli.ts';
import { actors, appSource, randomness } from './support/actors.ts';
import { auditEngineWrites, expectEqualSides, expectNoEcho } from './support/outcome.ts';
import { pair, patiently } from './support/pair.ts';

const engineBin = join(import.meta.dirname, '../../.helium/test/sync-engine.js');
const seeds = process.env.SYNC_SEEDS?.split(',').map(Number) ?? [1, 2];
const [lives, changesPerLife] = [6, 60];

const advisoryLocks = `SELECT FROM pg_locks JOIN pg_database d ON d.oid = database
  WHERE locktype = 'advisory' AND datname = current_database()`;

beforeAll(async () => {
  const entryPoints = [join(import.meta.dirname, 'support/engine-process.ts')];
  const node = { bundle: true, packages: 'external', platform: 'node', format: 'esm' } as const;
  await build({ entryPoints, outfile: engineBin, ...node });
});

it.each(seeds)(
  'leaves both sides equal, with no echo (seed %i)',
  { timeout: 600_000 },
  async (seed) => {
    const allowParallelBatchRequests = seed % 2 === 0;
    const both = await pair({
      source: appSource,
      options: {
        helium: { allowParallelBatchRequests },
        journey: { allowParallelBatchRequests },
        heliumToJourney: { splitChangesMaxBatchSize: 10, downloadChangesPollingDelaySecs: 10 },
        journeyToHelium: { downloadOplogTargetSize: 50, optimiseOplog: seed % 3 === 0 },
      },
    });
    const { app, journey, folder, sql } = both;
    const target = { url: app.database.url, schema: app.database.schema };
    const config = both.configText();
    folder.write({
      'helium.json': '{}',
      'App.mez': appSource,
      'sync.json': config,
      'engine.json': JSON.stringify({ config, model: app.compiled.app.model, target }),
    });
    const command = async (...args: string[]) => {
      const flags = ['--json', '--database-url', target.url, '--schema', target.schema];
      const { json, stderr } = await helium([...args, ...flags], { cwd: folder.root });
      expect(json, stderr).toMatchObject({ ok: true });
      return json;
    };
    await auditEngineWrites(both);
    journey.logsEveryWrite = seed % 4 < 2;

    const [random, faults] = [randomness(seed), randomness(-seed)];
    const { act, importCsv, ownerOf } = actors(both, random, command);
    journey.refuse = () =>
      faults.chance(0.03) ? { type: 'INTERNAL_SERVER_ERROR', detail: '' } : undefined;

    for (let life = 0; life < lives; life++) {
      const engine: Running = startHelium([folder.path('engine.json')], { bin: engineBin });
      const lastRequest = random.pick(['batch.json', 'batch.json', '/storage', 'oplog.json']);
      let doomed = false;
      journey.fault = ({ path }) => {
        if (doomed && path.startsWith(lastRequest)) engine.child.kill('SIGKILL');
        return faults.chance(0.15)
          ? faults.pick([429, 500, 'drop', 'drop-after'] as const)
          : undefined;
      };
      await engine.waitFor(/Syncing/);
      if (life % 3 === 1) await importCsv();
      for (let n = 0; n < changesPerLife; n++) {
        doomed = n > changesPerLife * 0.7;
        await act();
        await sleep(random.below(20));
      }
      expect(await engine.stop('SIGKILL')).toMatchObject({ code: null, stderr: '' });
      expect(engine.output()).not.toContain('PostgreSQL failed');
      // The next engine is refused until the server has noticed, and let go of this one's lock.
      await vi.waitUntil(async () => (await sql(advisoryLocks)).length === 0, patiently);
      for (let n = 0; n < 10; n++) await act();
    }

    journey.fault = journey.refuse = () => undefined;
    for (const attachment of journey.attachments.values()) attachment.uploaded = true;
    expect(await command('sync', 'sync.json', '--once')).toMatchObject({
      waiting: { changes: 0, refused: 0, files: 0 },
    });

    await expectEqualSides(both);
    await expectNoEcho(both, ownerOf);
    expect((await sql('SELECT FROM tree WHERE photo IS NOT NULL')).length).toBeGreaterThan(3);

    const inHelium = await sql('TABLE engine_writes');
    const operations = journey.operations.length;
    await both.once();
    expect(journey.operations).toHaveLength(operations);
    expect(await sql('TABLE engine_writes')).toHaveLength(inHelium.length);
  },
);
