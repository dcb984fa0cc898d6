import { Failure } from '../model/index.ts';
import { Unavailable } from './availability.ts';
import { errorCode } from './error-code.ts';
import { hidePassword } from './target.ts';

interface Explanation {
  /** Tried on the error's code followed by its message. */
  readonly when: RegExp;
  /** In place of a message that would mean little to the user. */
  readonly reason?: string;
  readonly remedy: string;
}

const checkAddress = 'Check the host and port in the URL, and that PostgreSQL is running there.';

const explanations: readonly Explanation[] = [
  { when: /^(ECONNREFUSED|ENOENT)/, reason: 'nothing is listening there', remedy: checkAddress },
  { when: /^(ENOTFOUND|EAI_)/, reason: 'the host is not known', remedy: checkAddress },
  {
    when: /^(ETIMEDOUT|EHOSTUNREACH|ENETUNREACH)|timeout expired/,
    reason: 'the server did not answer',
    remedy: `${checkAddress} A firewall may be in the way; connect_timeout=SECONDS waits longer.`,
  },
  {
    when: /password must be a/,
    reason: 'the server asks for a password, and none was given',
    remedy: 'Put it in the URL, as in postgres://user:password@host/database, or in PGPASSWORD.',
  },
  {
    when: /^28P01|authentication failed/,
    remedy: 'Check the user name and password in the URL.',
  },
  {
    when: /^3D000|no such database/,
    remedy: 'Check the name of the database in the URL, or create it with CREATE DATABASE.',
  },
  {
    when: /^28000/,
    remedy: "Check the user name and sslmode in the URL against the server's pg_hba.conf.",
  },
  {
    when: /^53300/,
    remedy: "Close other connections, or raise the server's max_connections.",
  },
  { when: /^53100|No space left/, remedy: "Make room on the server's disk." },
  { when: /^57P03/, remedy: 'Try again in a moment.' },
  {
    when: /does not support SSL/,
    reason: 'the server does not offer TLS',
    remedy: 'Turn TLS on in the server, or use sslmode=prefer if the network can be trusted.',
  },
  {
    when: /^ERR_TLS_CERT_ALTNAME_INVALID/,
    remedy: "Use a host name that the server's certificate lists, or sslmode=verify-ca.",
  },
  {
    when: /CERT|^UNABLE_TO_|^ERR_(SSL|TLS|OSSL)/,
    remedy:
      "Check the server's certificate, and name the authority that signed it with sslrootcert=FILE.",
  },
];

function signature(error: unknown): string {
  return `${errorCode(error) ?? ''} ${error instanceof Error ? error.message : ''}`;
}

/** Whether the server might accept with TLS what it refused without, or the other way round. */
export function refusedTransport(error: unknown): boolean {
  return /^28000|SSL|TLS|CERT|^UNABLE_TO_/.test(signature(error));
}

/** Says why a connection could not be made, and what to do about it. */
export function connectionFailure(error: unknown, url: string): Failure {
  if (error instanceof Failure) return error;
  const known = explanations.find(({ when }) => when.test(signature(error)));
  const reason = known?.reason ?? (error instanceof Error ? error.message : String(error));
  return new Unavailable(`Cannot connect to ${hidePassword(url)}: ${reason.trim()}.`, {
    remedy: known?.remedy ?? checkAddress,
    cause: error,
  });
}
