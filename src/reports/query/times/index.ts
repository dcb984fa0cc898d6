/**
 * Tells the moments of a query's result from its days and wall-clock times. PostgreSQL gives all of
 * them as timestamps, but only a moment may be moved to the reader's zone.
 */
import { wallTime } from '../../../runtime/values/time-zones.ts';
import type { QueryResult } from '../../request.ts';
import type { Catalogue } from './catalogue.ts';
import { hasOffset } from './expressions.ts';
import { type Meaning, meaningOfType, unknown } from './meaning.ts';

const typeNames: Readonly<Record<number, string>> = {
  25: 'text',
  1043: 'varchar',
  1114: 'timestamp',
  1184: 'timestamptz',
};

export interface TimedStatement {
  readonly text: string;
  readonly splicedMoments: ReadonlySet<string>;
}

/** Undefined for a column whose type leaves no doubt, such as a date. */
export async function timeColumn(
  catalogue: Catalogue,
  { text, splicedMoments }: TimedStatement,
  fields: QueryResult['fields'],
  index: number,
): Promise<TimeColumn | undefined> {
  const { dataTypeID = 0, tableID = 0 } = fields[index] ?? {};
  const typeName = typeNames[dataTypeID];
  if (typeName === undefined) return undefined;
  const stored = meaningOfType(typeName);
  const isText = stored.type === 'other';
  if (await catalogue.isTable(tableID)) return new TimeColumn(stored, index, isText);
  const meanings = await catalogue.meanings(text, splicedMoments);
  const meaning = meanings.length === fields.length ? meanings[index] : undefined;
  // A type other than the server's shows that some step was misread.
  const fits =
    meaning?.type === stored.type || (meaning?.type === 'other' && meaning.clock === 'utc');
  return new TimeColumn(fits ? meaning : unknown, index, isText);
}

export class TimeColumn {
  private isAllAtMidnight = true;

  constructor(
    private readonly meaning: Meaning,
    private readonly index: number,
    private readonly isText: boolean,
  ) {}

  /** A column that cannot be traced is taken to hold days while all its values are at midnight. */
  examine(rows: QueryResult['rows']): void {
    this.isAllAtMidnight &&=
      this.meaning.clock === 'unknown' &&
      rows.every((row) => /^[\d-]*(?: 00:00:00(?:\+00)?)?$/.test(row[this.index] ?? ''));
  }

  /** Whether the digits of this value are to be shown as they are. */
  isLocal(text: string): boolean {
    const { clock } = this.meaning;
    if (this.isText && hasOffset(text)) return false;
    return clock === 'unknown' ? this.isAllAtMidnight : clock !== 'utc';
  }

  /** Why this value may not be shown as its author meant, as the rest of a sentence, and the remedy. */
  doubtAbout(text: string, timeZone: string): string | undefined {
    const { clock, isMisplaced, addedMinutes } = this.meaning;
    if (isMisplaced)
      return `takes a stored time to be in another zone, but it is in UTC. Leave AT TIME ZONE out to show it in the reader's zone, or write AT TIME ZONE 'UTC' before the other zone.`;
    if (clock !== 'unknown' && (clock !== 'utc' || !addedMinutes)) return undefined;
    const wall = Date.parse(`${text.slice(0, 19).replace(' ', 'T')}Z`);
    const isPlain = !text.includes(':') || (this.isText && hasOffset(text));
    if (isPlain || Number.isNaN(wall)) return undefined;
    const offset = (wallTime(wall, timeZone) - wall) / 60_000;
    if (clock === 'utc')
      return offset === addedMinutes
        ? `is moved to the reader's zone, though the query has already added that zone's offset. Leave the interval out. If it is no offset, write (…)::timestamp AT TIME ZONE 'UTC'.`
        : undefined;
    if (offset === 0) return undefined;
    const guess = this.isLocal(text) ? 'a day, since it is at midnight' : 'a moment in UTC';
    return `is read as ${guess}, but the query does not show which zone it is in. Say so with …::timestamp AT TIME ZONE 'UTC', or another zone, or cast a day to date.`;
  }
}
