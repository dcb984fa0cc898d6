import { temporaryServer } from '../test/support/temporary-server.ts';

/** Runs `work` against a throw-away server with PostgreSQL's default settings, fsync among them. */
export async function withPostgres<T>(work: (url: string) => T | Promise<T>): Promise<T> {
  const server = await temporaryServer({ durable: true });
  try {
    return await work(server.url);
  } finally {
    await server.stop();
  }
}
