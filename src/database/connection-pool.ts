import pg from 'pg';
import { noteLoss, Unavailable } from './availability.ts';
import { connectionFailure, refusedTransport } from './connection-failure.ts';
import { valueParsers } from './connection-types.ts';
import { connectionSettings } from './connection-url.ts';

type Checkout = (
  error: Error | undefined,
  client: pg.PoolClient | undefined,
  release: (destroy?: Error | boolean) => void,
) => void;

export interface ConnectionPool extends pg.Pool {
  /** Drops every connection without a word to the server, which fails the queries that are using them. */
  sever(): void;
}

/** A lost connection also fails the query that uses it, which is where it is reported. */
function ignoreError(): void {
  return;
}

/**
 * A pool that negotiates TLS as libpq does, runs `setUp` on each new connection, and rejects with
 * a Failure when it cannot connect.
 */
export function createPool(
  url: string,
  max: number,
  setUp: string,
  waitSeconds?: number,
): ConnectionPool {
  const { client: config, transports } = connectionSettings(url);
  const [preferred, fallback] = transports;
  const types = valueParsers();
  let transport = preferred;
  const clients = new Set<pg.Client>();

  // pg has this only as a global. Without it a Date is stored in a timestamp as local time.
  pg.defaults.parseInputDatesAsUTC = true;

  class Client extends pg.Client {
    constructor() {
      super({ ...config, types, ssl: transport });
      clients.add(this);
      this.on('error', noteLoss).on('end', () => clients.delete(this));
    }
  }

  class Pool extends pg.Pool {
    override connect(): Promise<pg.PoolClient>;
    override connect(callback: Checkout): void;
    override connect(callback?: Checkout): Promise<pg.PoolClient> | undefined {
      const mustWait = this.totalCount - this.idleCount + this.waitingCount >= max;
      let connecting = super.connect().catch((error: unknown) => this.fallBack(error));
      if (mustWait && waitSeconds) connecting = within(waitSeconds, connecting);
      if (!callback) return connecting;
      connecting.then(
        (client) => callback(undefined, client, client.release.bind(client)),
        (error: unknown) => callback(connectionFailure(error, url), undefined, ignoreError),
      );
      return undefined;
    }

    sever(): void {
      for (const { connection } of clients) connection.stream.destroy();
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

/** pg's own limit would set a timer for every query, and not only for those that have to wait. */
function within(seconds: number, connecting: Promise<pg.PoolClient>): Promise<pg.PoolClient> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      reject(new Unavailable(`No connection to the database came free in ${seconds} s.`));
      connecting.then((client) => client.release(), ignoreError);
    }, seconds * 1000);
    void connecting.then(resolve, reject).then(() => clearTimeout(timer));
  });
}
