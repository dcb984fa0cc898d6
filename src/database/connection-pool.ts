import pg from 'pg';
import { isReadOnly, noteLoss, Unavailable } from './availability.ts';
import { connectionFailure, refusedTransport } from './connection-failure.ts';
import { valueParsers } from './connection-types.ts';
import { connectionSettings } from './connection-url.ts';
import { LockWaits } from './lock-waits.ts';

type Checkout = (
  error: Error | undefined,
  client: pg.PoolClient | undefined,
  release: (destroy?: Error | boolean) => void,
) => void;

/** It emits `read-only` when the server refuses one of its connections a write. */
export interface ConnectionPool extends pg.Pool {
  /** Drops every connection without a word to the server, which fails the queries that are using them. */
  sever(): void;
  /** Replaces every connection before its next use. What is under way on one goes on. */
  renew(): void;
  readonly lockWaits: LockWaits;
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
  const retired = new WeakSet<pg.ClientBase>();

  // pg has this only as a global. Without it a Date is stored in a timestamp as local time.
  pg.defaults.parseInputDatesAsUTC = true;

  class Client extends pg.Client {
    constructor() {
      super({ ...config, types, ssl: transport });
      clients.add(this);
      this.on('error', noteLoss).on('end', () => clients.delete(this));
      // After a failover, a new connection may reach the primary where this one never will.
      this.connection.on('errorMessage', (error) => {
        if (!isReadOnly(error)) return;
        retired.add(this);
        pool.emit('read-only');
      });
    }
  }

  class Pool extends pg.Pool {
    readonly lockWaits = new LockWaits();

    override connect(): Promise<pg.PoolClient>;
    override connect(callback: Checkout): void;
    override connect(callback?: Checkout): Promise<pg.PoolClient> | undefined {
      const mustWait = this.totalCount - this.idleCount + this.waitingCount >= max;
      let connecting = this.checkOut();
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

    renew(): void {
      for (const client of clients) retired.add(client);
    }

    private checkOut(): Promise<pg.PoolClient> {
      return super.connect().then(
        (client) => {
          if (!retired.has(client)) return client;
          client.release(true);
          return this.checkOut();
        },
        (error: unknown) => this.fallBack(error),
      );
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
  const pool = new Pool({ Client, max, onConnect });
  return pool.on('error', ignoreError);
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
