// The entry point of the supervisor, a small process that outlives the command which spawns it.
import { text } from 'node:stream/consumers';
import { supervise } from './supervisor.ts';
import type { Server } from './server.ts';

process.title = 'helium keeper';
const shutdown = new AbortController();
process.on('SIGTERM', () => shutdown.abort());

// The input ends when the command has started the server, has failed to, or has been killed.
const started = await text(process.stdin);
await supervise(
  started ? (JSON.parse(started) as Server) : undefined,
  Number(process.argv[2]),
  shutdown.signal,
);
