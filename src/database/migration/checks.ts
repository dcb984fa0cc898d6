/** Makes sure that the rows meet the new checks, once the scripts have had their chance to mend them. */
import { liveTable, readCatalogue, type Catalogue } from '../schema/catalogue.ts';
import { refuseIfAny, type Change } from '../schema/change.ts';
import type { PlannedCheck } from '../schema/plan.ts';
import { brokenChecks } from '../schema/preconditions.ts';
import type { ParsedScript } from '../scripts/index.ts';
import { fillersOf, fillLateRows, lateRowsAtOnce } from './backfill.ts';
import type { SchemaTransaction } from './transaction.ts';

/** Runs `work` in a transaction of its own, or in the one that is open. */
export type InTransaction = <T>(work: (transaction: SchemaTransaction) => Promise<T>) => Promise<T>;

/** A script may have dropped its column, or put a view in the place of one of its tables. */
export function stillApplies({ tables, adds }: Change, relations: Catalogue['relations']): boolean {
  const [first, ...others] = tables.map((table) => liveTable(relations, table));
  return !adds || (Boolean(first?.columns.has(adds.column)) && others.every(Boolean));
}

export async function refuseBroken(
  { client, schema }: SchemaTransaction,
  checks: readonly PlannedCheck[],
  notices: readonly string[],
): Promise<void> {
  if (checks.length === 0) return;
  const { relations } = await readCatalogue(client, schema);
  refuseIfAny(await brokenChecks({ client, schema, relations }, checks), notices);
}

/** Gives the rows that came after a script's UPDATE their value too. Refuses rows that break a check. */
export async function settleChecks(
  inTransaction: InTransaction,
  checks: readonly PlannedCheck[],
  scripts: readonly ParsedScript[],
  notices: readonly string[],
): Promise<void> {
  const unfilled = checks.filter((check) => fillersOf(scripts, check).length === 0);
  if (unfilled.length > 0)
    await inTransaction((transaction) => refuseBroken(transaction, unfilled, notices));
  for (const check of checks.filter((each) => !unfilled.includes(each))) {
    const fillSome = async (transaction: SchemaTransaction) => {
      const { runner, schema } = transaction;
      const { found, left } = await fillLateRows(runner, schema, check, fillersOf(scripts, check));
      if (left > 0) await refuseBroken(transaction, [check], notices);
      return found;
    };
    while ((await inTransaction(fillSome)) === lateRowsAtOnce);
  }
}
