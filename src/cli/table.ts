import stringWidth from 'fast-string-width';
import { coloursFor, oneLine } from './terminal.ts';

/** Rows in aligned columns under a header, for standard output or the given stream. Each row stays on one line. */
export function formatTable(
  header: readonly string[],
  rows: readonly (readonly string[])[],
  stream: NodeJS.WriteStream = process.stdout,
): string {
  const [titles = [], ...body] = [header, ...rows].map((row) => row.map(oneLine));
  const widths = titles.map((title, column) =>
    body.reduce((most, row) => Math.max(most, stringWidth(row[column] ?? '')), stringWidth(title)),
  );
  const line = (cells: string[]) =>
    widths
      .map((width, column) => {
        const cell = cells[column] ?? '';
        return cell + ' '.repeat(width - stringWidth(cell));
      })
      .join('  ')
      .trimEnd();

  const colours = coloursFor(stream);
  const rule = widths.map((width) => '─'.repeat(width));
  return [colours.bold(line(titles)), colours.dim(line(rule)), ...body.map(line)].join('\n');
}

/** A moment for a cell, in UTC. */
export function minuteOf(moment: Date): string {
  return moment.toISOString().slice(0, 16).replace('T', ' ');
}
