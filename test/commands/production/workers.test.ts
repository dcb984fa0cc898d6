import { beforeAll, expect, test } from 'vitest';
import { processStartTime, signal } from '../../../src/database/embedded/processes.ts';
import { helium } from '../../support/cli.ts';
import { eventually } from '../../support/provider.ts';
import { pharmacy, pharmacyFiles, type Pharmacy, type Served } from './pharmacy.ts';

let app: Pharmacy;
let server: Served;

beforeAll(async () => {
  app = await pharmacy({ limits: { runSeconds: 300 } });
  server = await app.serve('--workers', '2', '--metrics-port', '0');
});

const pidsOf = (served: Served): number[] => served.lines().flatMap((l) => l.workerPid ?? []);

async function metric(pattern: RegExp): Promise<number[]> {
  const [, url] = /Metrics are at ([^"]+)/.exec(server.output())!;
  const lines = (await (await fetch(url)).text()).split('\n');
  return lines.filter((line) => pattern.test(line)).map((line) => Number(line.split(' ').at(-1)));
}

test('workers share the requests, and the metrics count those of all', async () => {
  for (let n = 0; n < 10; n++) await server.get(`order/pill${n}`);
  await eventually(async () => {
    const counts = await metric(/^helium_http_requests_total.*order\/\{medicine\}",status="204"/);
    expect(counts).toHaveLength(2);
    expect(counts[0] + counts[1]).toBe(10);
    expect(await metric(/^helium_jobs\{state="due"/)).toEqual([0]);
  });
});

test('a port in use is reported once, by the supervisor', async () => {
  const { port } = new URL(server.url);
  const { code, json } = await app.start('--workers', '2', '--port', port, '--json').finished;
  expect([code, json.error.message]).toEqual([1, `Port ${port} is already in use on 127.0.0.1.`]);
});

test('a dead worker is replaced, ever more slowly while its replacements cannot start', async () => {
  app.project.write({ 'helium.json': '{ broken' });
  process.kill(pidsOf(server)[0], 'SIGKILL');
  await server.waitFor(/replaced in 0 s. Its process ended with SIGKILL/);
  await server.waitFor(/replaced in 1 s/);
  await server.waitFor(/replaced in 2 s/);
  app.project.write({ ...pharmacyFiles, 'helium.json': '{ "limits": { "runSeconds": 300 } }' });
  expect((await server.get('packs')).status).toBe(200);
  await server.waitFor(/Worker \d is ready/);
  await eventually(async () => expect(await metric(/^helium_workers.*ready/)).toEqual([2]));
  expect((await metric(/^helium_worker_restarts_total/))[0]).toBeGreaterThanOrEqual(3);
});

/** Has a request under way while `interrupt` runs, and gives its status. */
async function statusThrough(served: Served, interrupt: () => Promise<unknown>): Promise<number> {
  const shelf = await app.holdShelf();
  const reply = served.get('restock');
  try {
    await eventually(async () => expect(await shelf.isAwaited()).toBe(true));
    await interrupt();
  } finally {
    shelf.letGo();
  }
  return (await reply).status;
}

test('a signal to the whole group lets the requests under way finish', async () => {
  const workers = pidsOf(server).slice(1);
  const status = await statusThrough(server, async () => {
    server.child.kill('SIGTERM');
    await server.waitFor(/Stopping/);
    // The worker that has no request may have left already.
    for (const pid of workers) signal(pid, 'SIGTERM');
  });
  expect(status).toBe(200);
  expect((await server.finished).code).toBe(0);
  expect(workers.map(processStartTime)).toEqual([undefined, undefined]);
});

test('the workers of a supervisor that is killed finish their requests, and leave', async () => {
  const doomed = await app.serve('--workers', '1');
  const status = await statusThrough(doomed, () => {
    doomed.child.kill('SIGKILL');
    return new Promise((resolve) => doomed.child.once('exit', resolve));
  });
  expect(status).toBe(200);
  await eventually(() => expect(pidsOf(doomed).map(processStartTime)).toEqual([undefined]));
});

test('--workers needs --production', async () => {
  const { code, stderr } = await helium(['serve', '--workers', '2'], { cwd: app.project.root });
  expect([code, stderr]).toEqual([2, expect.stringContaining('--production')]);
});
