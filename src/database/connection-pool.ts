import pg from 'pg';
import { connectionFailure, refusedTransport } from './connection-failure.ts';
import { valueParsers } from './connection-types.ts';
import { connectionSettings } from './connection-url.ts';

type Checkout = (
  error: Error | undefined,
  client: pg.PoolClient | undefined,
  release: (destroy?: Error | boolean) => void,
) => void;

/** A lost connection also fails the query that uses it, which is where it is reported. */
function ignoreError(): void {
  return;
}

/**
 * A pool that negotiates TLS as libpq does, runs `setUp` on each new connection, and rejects with
 * a Failure when it cannot connect.
 */
export function createPool(url: string, max: number, setUp: string): pg.Pool {
  const { client: config, transports } = connectionSettings(url);
  const [preferred, fallback] = transports;
  const types = valueParsers();
  let transport = preferred;

  // pg has this only as a global. Without it a Date is stored in a timestamp as local time.
  pg.defaults.parseInputDatesAsUTC = true;

  class Client extends pg.Client {
    constructor() {
      super({ ...config, types, ssl: transport });
      this.on('error', ignoreError);
    }
  }

  class Pool extends pg.Pool {
    override connect(): Promise<pg.PoolClient>;
    override connect(callback: Checkout): void;
    override connect(callback?: Checkout): Promise<pg.PoolClient> | undefined {
      const connecting = super.connect().catch((error: unknown) => this.fallBack(error));
      if (!callback) return connecting;
      connecting.then(
        (client) => callback(undefined, client, client.release.bind(client)),
        (error: unknown) => callback(connectionFailure(error, url), undefined, ignoreError),
      );
      return undefined;
    }

    private async fallBack(error: unknown): Promise<pg.PoolClient> {
      if (this.ending) throw error;
      try {
        if (fallback === undefined || !refusedTransport(error)) throw error;
        transport = fallback;
        return await super.connect();
      } catch (last) {
        transport = preferred;
        throw connectionFailure(last, url);
      }
    }
  }

  // The pool awaits this hook, though its declared type does not say so.
  const onConnect: (client: pg.ClientBase) => unknown = (client) => client.query(setUp);
  return new Pool({ Client, max, onConnect }).on('error', ignoreError);
}
