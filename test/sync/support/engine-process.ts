// The engine in a process of its own, to be killed. It differs from the command only in its clock.
import { readFileSync } from 'node:fs';
import { openDatabase } from '../../../src/database/index.ts';
import { parseConfig, runSync } from '../../../src/sync/index.ts';
import { fastClock } from './clock.ts';

const { config, model, target } = JSON.parse(readFileSync(process.argv[2], 'utf8'));
await runSync({
  config: parseConfig(config, 'sync.json').config,
  model,
  database: openDatabase(target),
  once: false,
  log: console.log,
  clock: fastClock(),
});
