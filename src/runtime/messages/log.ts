import { randomUUID } from 'node:crypto';
import type { Database } from '../../database/index.ts';
import { qualifiedName } from '../../model/index.ts';
import { limits } from '../limits.ts';
import { nextStamp } from '../sql/stamps.ts';

export type LogLevel = 'INFO' | 'WARNING' | 'SEVERE';

export interface LogEntry {
  readonly id: string;
  readonly stamp: string;
  readonly level: LogLevel;
  /** The function that was called from outside, the program's own key, or `runtimeErrorKey`. */
  readonly key: string;
  readonly message: string;
  /** It is not stored. */
  readonly requestId?: string | undefined;
}

export const runtimeErrorKey = 'Runtime Error';

const maxMessageLength = 100_000;
/** Computed SQL and keys can cause any number of different warnings, which must not fill the memory. */
const maxWarnedSubjects = 1_000;

const storable = (text: string) => text.slice(0, maxMessageLength).replaceAll('\0', '\uFFFD');

/** A transaction's log entries. They are written after it has ended, so that they outlive a rollback. */
export class Log {
  readonly entries: LogEntry[] = [];
  key = '';
  private readonly ownSubjects: string[] = [];

  /** `warnedSubjects` is shared by all the transactions that this process runs for one app. */
  constructor(private readonly warnedSubjects: Set<string>) {}

  add(level: LogLevel, message: string, key = this.key): void {
    if (this.entries.length < limits.logEntries) this.force(level, key, message);
    else if (this.entries.length === limits.logEntries) {
      this.force('WARNING', this.key, `Entries after the first ${limits.logEntries} are left out.`);
    }
  }

  /** Warns of a mistake in the program, which would otherwise be logged at every request. */
  warnOnce(subject: string, message: () => string): void {
    const { warnedSubjects } = this;
    if (warnedSubjects.has(subject) || warnedSubjects.size >= maxWarnedSubjects) return;
    warnedSubjects.add(subject);
    this.ownSubjects.push(subject);
    this.add('WARNING', message());
  }

  /** For a log that will not be written, because its transaction is run again. */
  discard(): void {
    for (const subject of this.ownSubjects) this.warnedSubjects.delete(subject);
  }

  /** Takes out the entries of work that is to be run again. */
  retract(start: number, end: number): void {
    if (this.entries.splice(start, end - start).length > 0) this.discard();
  }

  /** Adds an entry however many there are, and returns its id. */
  force(level: LogLevel, key: string, text: string): string {
    const id = randomUUID();
    this.entries.push({
      id,
      stamp: nextStamp(),
      level,
      key: storable(key),
      message: storable(text),
    });
    return id;
  }
}

export async function writeLog(
  { pool, schema }: Database,
  entries: readonly LogEntry[],
  userId: string | undefined,
) {
  const column = (name: keyof LogEntry) => entries.map((entry) => entry[name]);
  await pool.query(
    `INSERT INTO ${qualifiedName(schema, '__logging_log__')} (_id_, _tstamp_, level, key, value, appuserid)
     SELECT *, $6::uuid FROM unnest($1::uuid[], $2::timestamp[], $3::text[], $4::text[], $5::text[])`,
    [column('id'), column('stamp'), column('level'), column('key'), column('message'), userId],
  );
}
