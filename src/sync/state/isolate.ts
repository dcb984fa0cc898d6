import { DatabaseFailure, type Transaction } from './connection.ts';

/** Bad data, a broken constraint, a value too large to index, or an exception from a trigger. */
const rowErrorCodes = /^(22|23|54|P0)/;

/**
 * Writes all the items at once. If the database refuses, it halves them until it has found those at
 * fault, and gives each of these with the reason. The others are written.
 */
export async function isolatingRefusals<T>(
  transaction: Transaction,
  items: readonly T[],
  write: (items: readonly T[]) => Promise<unknown>,
): Promise<Map<T, string>> {
  const refused = new Map<T, string>();
  async function attempt(some: readonly T[]): Promise<void> {
    const [first] = some;
    if (first === undefined) return;
    await transaction.query('SAVEPOINT attempt');
    try {
      await write(some);
      await transaction.query('RELEASE attempt');
    } catch (error) {
      if (!(error instanceof DatabaseFailure && rowErrorCodes.test(error.code ?? ''))) throw error;
      await transaction.query('ROLLBACK TO attempt; RELEASE attempt');
      if (some.length === 1) return void refused.set(first, error.reason);
      await attempt(some.slice(0, some.length >> 1));
      await attempt(some.slice(some.length >> 1));
    }
  }
  await attempt(items);
  return refused;
}
