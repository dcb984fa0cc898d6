import { placeName } from '../model/index.ts';
import type { Cost, Profile } from '../runtime/index.ts';
import { formatTable } from './table.ts';
import { coloursFor, oneLine } from './terminal.ts';

const rounded = (milliseconds: number) => Math.round(milliseconds * 100) / 100;

/** The `profile` of `--json`. */
export function profileReport(profile: Profile, milliseconds: number) {
  const costOf = ({ count, rows, databaseMilliseconds }: Cost) => ({
    count,
    rows,
    databaseMilliseconds: rounded(databaseMilliseconds),
  });
  const lines = profile.lines().map((line) => ({
    ...line.source,
    milliseconds: rounded(line.milliseconds),
    ...costOf(line),
    statements: [...line.statements.values()]
      .sort((a, b) => b.databaseMilliseconds - a.databaseMilliseconds)
      .map((statement) => ({ sql: statement.text, ...costOf(statement) })),
  }));
  const { reruns } = profile;
  return { milliseconds: rounded(milliseconds), ...costOf(profile.total()), reruns, lines };
}

type ProfileReport = ReturnType<typeof profileReport>;

const headings = ['Statements', 'Rows', 'Database', 'Time'];
const figure = (count: number) => count.toLocaleString('en');
const duration = (milliseconds: number) => `${milliseconds.toFixed(1)} ms`;

/** A table of the lines, the slowest first, and then the statements of each. */
export function formatProfile(report: ProfileReport): string {
  const colours = coloursFor(process.stdout);
  const lines = report.lines.map((each) => ({
    ...each,
    place: each.file === undefined ? '(no line)' : placeName({ file: each.file, line: each.line }),
  }));
  const cells = [...lines, report].map(({ count, rows, databaseMilliseconds, milliseconds }) => [
    figure(count),
    figure(rows),
    duration(databaseMilliseconds),
    duration(milliseconds),
  ]);
  const alignRight = (row: string[]) =>
    row.map((cell, column) =>
      cell.padStart(Math.max(...[headings, ...cells].map((each) => each[column]?.length ?? 0))),
    );
  const table = formatTable(
    ['Line', 'In', ...alignRight(headings)],
    cells.map((row, position) => {
      const { place = 'Total', name = '' } = lines[position] ?? {};
      return [place, name, ...alignRight(row)];
    }),
  );
  const listings = lines
    .filter(({ statements }) => statements.length > 0)
    .map(({ place, statements }) =>
      [
        colours.bold(oneLine(place)),
        ...statements.map(
          ({ count, sql }) =>
            `  ${colours.dim(`${figure(count)} ×`)} ${oneLine(sql.replace(/\s+/g, ' '))}`,
        ),
      ].join('\n'),
    );
  const attempts = `The function was run ${report.reruns + 1} times, and every run is counted.`;
  return [table, ...(report.reruns > 0 ? [attempts] : []), ...listings].join('\n\n');
}
