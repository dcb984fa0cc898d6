import type { ColumnReport } from '../csv/import/index.ts';
import { formatTable } from './table.ts';

const sampleWidth = 32;

/** How each column was read, for standard error. */
export function columnTable(columns: readonly ColumnReport[]): string {
  const rows = columns.map((each) => [each.column, each.attribute, reading(each), examples(each)]);
  return formatTable(['Column', 'Attribute', 'Read as', 'Examples'], rows, process.stderr);
}

function reading({ type, dateOrder, decimalMark, timeZone, nullMarkers }: ColumnReport): string {
  return [
    type,
    dateOrder?.replace('-', ' '),
    decimalMark && `decimal ${decimalMark === '.' ? 'point' : 'comma'}`,
    timeZone,
    nullMarkers.length > 0 && `null for ${nullMarkers.join(' ')}`,
  ]
    .filter(Boolean)
    .join(', ');
}

/** Two values, and by preference those that are stored otherwise than they were written. */
function examples({ samples }: ColumnReport): string {
  const changed = samples.filter(({ written, stored }) => written !== stored);
  const shown =
    changed.length > 2
      ? [...changed.slice(0, 1), ...changed.slice(-1)]
      : [...new Set([...changed, ...samples])].slice(0, 2);
  const cut = (text: string) => text.replace(new RegExp(`^(.{${sampleWidth}}).+$`, 'su'), '$1…');
  return shown
    .map(({ written, stored }) =>
      written === stored ? cut(stored) : `${cut(written)} → ${cut(stored)}`,
    )
    .join('  ·  ');
}
