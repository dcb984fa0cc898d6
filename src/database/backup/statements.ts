/** Runs a dump's statements on a server that may have other roles, and be of another version. */
import pg from 'pg';
import { Failure } from '../../model/index.ts';
import { isUnavailable } from '../availability.ts';
import type { Statement } from './manifest.ts';
import { listed } from './report.ts';

/** The server is short of disk, memory or locks, or was told to stop. That is no statement's fault. */
const serverTrouble = /^(53|57|58|XX)/;
const brokenConstraint = /^23/;

/** Gives the server's refusal, after which the transaction can go on. */
export async function attempt(client: pg.ClientBase, sql: string) {
  try {
    await client.query(`SAVEPOINT attempt; ${sql}; RELEASE attempt`);
    return undefined;
  } catch (error) {
    if (!(error instanceof pg.DatabaseError) || serverTrouble.test(error.code ?? '')) throw error;
    await client.query('ROLLBACK TO attempt; RELEASE attempt');
    return error;
  }
}

export class StatementRunner {
  private readonly refusals: string[] = [];
  private readonly absentRoles = new Set<string>();
  private roles: Set<string> | undefined;

  constructor(
    readonly client: pg.ClientBase,
    private readonly servers: { readonly dumped: number; readonly here: number },
  ) {}

  get warnings(): string[] {
    if (this.absentRoles.size === 0) return this.refusals;
    const names = listed([...this.absentRoles].sort()).replaceAll('"', '');
    return [
      ...this.refusals,
      `The rights and policies of these roles were not restored, because this server does not have them: ${names}.`,
    ];
  }

  async run(statement: Statement): Promise<void> {
    const { subject, onError, since = 0 } = statement;
    const sql = since <= this.servers.here ? await this.sqlOf(statement) : undefined;
    if (sql === undefined) return;
    try {
      if (!onError) {
        await this.client.query(sql);
        return;
      }
      const refusal = await attempt(this.client, sql);
      if (!refusal) return;
      if (onError === 'skip') {
        this.refusals.push(`The restore passed over ${subject}: ${refusal.message}.`);
        return;
      }
      if (!brokenConstraint.test(refusal.code ?? '')) throw refusal;
      await this.client.query(`${sql} NOT VALID`);
      this.refusals.push(
        `Stored rows break ${subject}, so it is NOT VALID, and checks only what is written from now on.`,
      );
    } catch (error) {
      throw this.explained(error, subject);
    }
  }

  explained(error: unknown, subject: string): unknown {
    if (!(error instanceof pg.DatabaseError) || isUnavailable(error)) return error;
    const lines = [`The restore failed at ${subject}: ${error.message}.`, error.detail];
    return new Failure(lines.filter(Boolean).join('\n'), {
      remedy: `${this.remedyFor(error.code ?? '')} Nothing was changed.`,
      cause: error,
    });
  }

  private remedyFor(code: string): string {
    const { dumped, here } = this.servers;
    if (code === '42501')
      return 'The database user must own the empty schemas, or be allowed to create them (GRANT CREATE ON DATABASE). An administrator may have to create an extension.';
    if (code === '53200')
      return "Raise the server's max_locks_per_transaction: a new table takes about ten locks.";
    if (here < dumped && /^(42|0A|22023)/.test(code))
      return `The dump is from PostgreSQL ${dumped}, and this server is ${here}. If the app's SQL uses something newer than that, restore to a later version; otherwise create what is missing.`;
    return 'Put that right, and restore again.';
  }

  /** Nothing, if it is only for roles that this server lacks. */
  private async sqlOf({ sql, roles, rest = '' }: Statement): Promise<string | undefined> {
    if (!roles) return sql;
    const known = (this.roles ??= await this.readRoles());
    for (const role of roles) if (!known.has(role)) this.absentRoles.add(role);
    const present = roles.filter((role) => known.has(role));
    return present.length > 0 ? `${sql} ${present.join(', ')} ${rest}` : undefined;
  }

  private async readRoles(): Promise<Set<string>> {
    const { rows } = await this.client.query<{ rolname: string }>('SELECT rolname FROM pg_roles');
    const names = rows.map(({ rolname }) => pg.escapeIdentifier(rolname));
    return new Set(['PUBLIC', 'CURRENT_USER', ...names]);
  }
}
