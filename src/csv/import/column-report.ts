/** How each column was read, for the user to check. */
import { typeName } from '../../model/index.ts';
import { cellText } from '../collection-csv.ts';
import type { ColumnReader } from '../column-reader.ts';
import { pathOf, typeOf } from '../columns.ts';
import type { Ambiguity } from '../values/column-profile.ts';
import type { DateOrder } from '../values/locale.ts';
import type { DecimalMark } from '../values/numbers.ts';

export interface ColumnReport {
  /** Its header. */
  readonly column: string;
  readonly attribute: string;
  readonly type: string;
  /** Each of these three is null unless a value needed or showed it. */
  readonly dateOrder: DateOrder | null;
  readonly decimalMark: DecimalMark | null;
  /** What the order or the mark was taken from, where a value could be read in two ways. */
  readonly basis: string | null;
  /** The zone of its times that name none. */
  readonly timeZone: string | null;
  readonly nullMarkers: readonly string[];
  readonly samples: readonly { line: number; written: string; stored: string }[];
}

const sampleLength = 60;

export function columnReport({ column, format, samples, nullMarkers }: ColumnReader): ColumnReport {
  const type = typeOf(column);
  const settled = (ambiguity: Ambiguity) => {
    const verdict = format.verdicts.get(ambiguity);
    return verdict?.strength === 'weak' ? undefined : verdict;
  };
  const [order, mark] = [settled('order'), settled(',') ?? settled('.')];
  return {
    column: column.header,
    attribute: pathOf(column),
    type: typeName(type),
    dateOrder: (order?.convention as DateOrder | undefined) ?? null,
    decimalMark: (mark?.convention as DecimalMark | undefined) ?? format.markSeen ?? null,
    basis: (order ?? mark)?.basis ?? null,
    timeZone: type.kind === 'datetime' ? format.subject.timeZone : null,
    nullMarkers: [...nullMarkers],
    samples: samples.map(({ line, written, value }) => ({
      line,
      written: shortened(written),
      stored: shortened(
        typeof value === 'number' && type.kind === 'decimal'
          ? String(value)
          : (cellText(value, type) ?? ''),
      ),
    })),
  };
}

function shortened(text: string): string {
  return text.replace(new RegExp(`^(.{${sampleLength}}).+$`, 'su'), '$1…');
}
