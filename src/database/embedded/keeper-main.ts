// The entry point of the keeper, a small process that outlives the command which spawns it.
import { text } from 'node:stream/consumers';
import { keep } from './keeper.ts';
import type { Server } from './server.ts';

process.title = 'helium keeper';
const dismissal = new AbortController();
process.on('SIGTERM', () => dismissal.abort());

// The input ends when the command has started the server, has failed to, or has been killed.
const started = await text(process.stdin);
await keep(
  started ? (JSON.parse(started) as Server) : undefined,
  Number(process.argv[2]),
  dismissal.signal,
);
