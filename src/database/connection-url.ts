import { readFileSync } from 'node:fs';
import type { ConnectionOptions } from 'node:tls';
import type pg from 'pg';
import { Failure } from '../model/index.ts';

/** TLS settings, or `false` for a connection in the clear. */
export type Transport = ConnectionOptions | false;

export interface ConnectionSettings {
  readonly client: pg.ClientConfig;
  /** The transport to try, and the one to try if the server refuses it. */
  readonly transports: readonly [Transport, Transport?];
}

type Parameter = (name: string, variable: string) => string | undefined;

const defaultConnectSeconds = 10;

/**
 * Reads a URL as libpq does, with its PG* variables as defaults. pg's own reader gives `sslmode`
 * other meanings, and takes any text at all for a URL.
 */
export function connectionSettings(url: string): ConnectionSettings {
  const parts = urlParts(url.trim());
  const parameter: Parameter = (name, variable) =>
    [parts.get(name), process.env[variable]].find(Boolean);

  const host = parameter('host', 'PGHOST') ?? 'localhost';
  if (host.includes(',')) throw badUrl('it names several hosts, and only one is supported');
  const port = Number(parameter('port', 'PGPORT') ?? 5432);
  if (!Number.isInteger(port) || port < 1 || port > 65_535) {
    throw badUrl('its port is not a number from 1 to 65535');
  }
  const seconds = Number(
    parameter('connect_timeout', 'PGCONNECT_TIMEOUT') ?? defaultConnectSeconds,
  );
  if (!Number.isInteger(seconds)) throw badUrl('its connect_timeout is not a number of seconds');

  return {
    client: {
      host,
      port,
      user: parts.get('user'),
      password: parts.get('password'),
      database: parts.get('dbname'),
      options: parts.get('options'),
      application_name: parameter('application_name', 'PGAPPNAME') ?? 'helium',
      connectionTimeoutMillis: seconds * 1000,
      keepAlive: true,
    },
    transports: host.startsWith('/') ? [false] : transports(parameter, parts.get('ssl') === 'true'),
  };
}

const urlPattern =
  /^postgres(?:ql)?:\/\/(?:(?<user>[^:/?]*)(?::(?<password>[^/?]*))?@)?(?:\[(?<address>[^\]]+)\]|(?<host>[^:/?@]*))(?::(?<port>\d*))?(?:\/(?<dbname>[^?@]*))?(?:\?(?<query>.*))?$/i;

/** The parts of a URL under libpq's names for them. Those in the query win. */
function urlParts(url: string): Map<string, string> {
  if (!/^postgres(ql)?:\/\//i.test(url)) throw badUrl('it does not start with postgres://');
  const groups = urlPattern.exec(url)?.groups;
  if (!groups) throw badUrl('its parts cannot be told apart');
  const { address, host, query, ...others } = groups;
  const pairs = (query ?? '').split('&').map((pair) => pair.split(/=(.*)/, 2));
  const parts = new Map<string, string>();
  for (const [name, value] of [...Object.entries({ ...others, host: address ?? host }), ...pairs]) {
    if (name && value) parts.set(name, decode(value));
  }
  return parts;
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw badUrl('it has a % that does not start an escape');
  }
}

function badUrl(reason: string): Failure {
  return new Failure(`The database URL cannot be used: ${reason}.`, {
    remedy:
      'Write it as postgres://user:password@host:5432/database. In a password, write / as %2F, ? as %3F and % as %25.',
  });
}

function transports(parameter: Parameter, sslFlag: boolean): ConnectionSettings['transports'] {
  const rootFile = parameter('sslrootcert', 'PGSSLROOTCERT');
  const systemRoots = rootFile === 'system';
  const mode =
    parameter('sslmode', 'PGSSLMODE') ??
    (systemRoots ? 'verify-full' : sslFlag ? 'require' : 'prefer');
  if (mode === 'disable') return [false];

  const verified: ConnectionOptions = {
    ca: systemRoots ? undefined : readPem('sslrootcert', rootFile),
    cert: readPem('sslcert', parameter('sslcert', 'PGSSLCERT')),
    key: readPem('sslkey', parameter('sslkey', 'PGSSLKEY')),
    passphrase: parameter('sslpassword', 'PGSSLPASSWORD'),
  };
  if (mode === 'verify-full') return [verified];

  // Anyone can get a certificate from a public authority, so only the host's name proves anything.
  if (systemRoots || (mode === 'verify-ca' && !verified.ca)) {
    throw new Failure(`sslmode=${mode} cannot check the server against public authorities.`, {
      remedy: "Name your own authority's file with sslrootcert=FILE, or use sslmode=verify-full.",
    });
  }
  const encrypted: ConnectionOptions = verified.ca
    ? { ...verified, checkServerIdentity: () => undefined }
    : { ...verified, rejectUnauthorized: false };
  switch (mode) {
    case 'allow':
      return [false, encrypted];
    case 'prefer':
      return [encrypted, false];
    case 'require':
    case 'verify-ca':
      return [encrypted];
    default:
      throw new Failure(`The database URL has an unknown sslmode, "${mode}".`, {
        remedy: 'Use disable, allow, prefer, require, verify-ca or verify-full.',
      });
  }
}

function readPem(parameter: string, file: string | undefined): Buffer | undefined {
  if (file === undefined) return undefined;
  try {
    return readFileSync(file);
  } catch (cause) {
    throw new Failure(`The database URL's ${parameter} file, ${file}, cannot be read.`, {
      remedy: 'Check the path, which is taken from the current folder unless it is absolute.',
      cause,
    });
  }
}
