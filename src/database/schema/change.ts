import { Failure } from '../../model/index.ts';

/** One step of a migration, in words and as the very SQL that is run. */
export interface Change {
  readonly description: string;
  readonly sql: string;
}

export function change(description: string, statements: readonly string[]): Change {
  return { description, sql: terminated(statements).join('\n') };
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
export function refuseIfAny(refusals: readonly Refusal[], notices: readonly string[]): void {
  if (refusals.length === 0) return;
  throw new Failure(refusals.map(refusalText).join('\n\n'), {
    remedy: [...notices, 'Nothing was changed. Migrate again when this is put right.'].join('\n'),
  });
}

/** A semicolon straight after a line comment would be part of it. */
function terminated(statements: readonly string[]): string[] {
  return statements.map((statement) => statement + (/--.*$/.test(statement) ? '\n;' : ';'));
}
