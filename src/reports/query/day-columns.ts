/**
 * Tells which timestamps of a result are days. PostgreSQL gives a timestamp for `date_trunc` of a date
 * and for a date plus an interval. Read as a moment in UTC, it would be the day before in the west.
 */
import type { QueryResult } from '../request.ts';
import type { ReadOnlySession } from './session.ts';

const timestampTypes = [1114, 1184];
const midnight = /^\d{4}-\d\d-\d\d 00:00:00(\+00)?$/;

/** A timestamp column holds days if the query computes it, and all its values so far are at midnight. */
export class DayColumns {
  private readonly days = new Set<number>();
  private readonly moments = new Set<number>();

  /** `attributeColumns` names the columns that give the value of a `datetime` attribute. */
  constructor(
    private readonly session: ReadOnlySession,
    private readonly attributeColumns: () => readonly string[],
  ) {}

  has(index: number): boolean {
    return this.days.has(index);
  }

  async examine({ fields, rows }: QueryResult): Promise<void> {
    for (const [index, { name, dataTypeID, tableID }] of fields.entries()) {
      if (!timestampTypes.includes(dataTypeID) || this.moments.has(index)) continue;
      const isAtMidnight = rows.every(
        (row) => row[index] === null || midnight.test(row[index] ?? ''),
      );
      const holdsDays =
        isAtMidnight &&
        !(await this.session.isTable(tableID)) &&
        !this.attributeColumns().includes(name.toLowerCase());
      if (holdsDays) this.days.add(index);
      else {
        this.days.delete(index);
        this.moments.add(index);
      }
    }
  }
}
