import { Failure } from '../../model/index.ts';
import type { Column } from './layout.ts';
import type { Check, ForeignKey, Index } from './table-elements.ts';

/** What a change does to requests, and to the release that is running. */
export interface Impact {
  /** What must wait until the change is committed. */
  readonly blocks: 'nothing' | 'writes' | 'reads and writes';
  /** The tables that it locks, by the names that they will have. It works on the first. */
  readonly tables: readonly string[];
  /** A `scan` reads every row, and a `rewrite` writes them. */
  readonly duration: 'moment' | 'scan' | 'rewrite';
  /** `stores` are the toolchain's own tables, and `built-in` is what every app's schema has. */
  readonly purpose?: 'stores' | 'built-in' | 'rename' | 'prune';
  /** How it will make the running release fail. */
  readonly breaks?: string;
  /** How to get the same result without blocking, where `--online` cannot. */
  readonly onlineRemedy?: string;
  /** The index or constraint that it adds to the first table, for which there is a slower way. */
  readonly adds?: Check | ForeignKey | Index;
  /** The column that it widens, if that can be done in batches instead. */
  readonly widens?: Column;
}

/** One step of a migration, in words and as the very SQL that is run. */
export interface Change extends Impact {
  readonly description: string;
  readonly sql: string;
}

export function change(
  description: string,
  statements: readonly string[],
  impact: Partial<Impact> = {},
): Change {
  const sql = terminated(statements).join('\n');
  return { description, sql, blocks: 'nothing', tables: [], duration: 'moment', ...impact };
}

/** Of a change that takes an ACCESS EXCLUSIVE lock. */
export function exclusive(table: string, more: Partial<Impact> = {}): Partial<Impact> {
  return { blocks: 'reads and writes', tables: [table], ...more };
}

/** Why a migration will not go ahead, and what the user can do about it. */
export interface Refusal {
  readonly problem: string;
  readonly remedy: string;
  /** Statements for the user to run, which the remedy introduces. */
  readonly sql?: readonly string[];
}

export function refusalText({ problem, remedy, sql = [] }: Refusal): string {
  return [problem, remedy, ...terminated(sql).map((statement) => `  ${statement}`)].join('\n');
}

/** Gives every reason at once, so that one round of fixes is enough. */
export class Refused extends Failure {
  constructor(
    private readonly refusals: readonly Refusal[],
    private readonly notices: readonly string[],
    outcome = 'Nothing was changed. Migrate again when this is put right.',
  ) {
    super(refusals.map(refusalText).join('\n\n'), { remedy: [...notices, outcome].join('\n') });
  }

  withOutcome(outcome: string): Refused {
    return new Refused(this.refusals, this.notices, outcome);
  }
}

export function refuseIfAny(refusals: readonly Refusal[], notices: readonly string[]): void {
  if (refusals.length > 0) throw new Refused(refusals, notices);
}

/** A semicolon straight after a line comment would be part of it. */
function terminated(statements: readonly string[]): string[] {
  return statements.map((statement) => statement + (/--.*$/.test(statement) ? '\n;' : ';'));
}
