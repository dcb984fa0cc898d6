import { describeUnmatchedColumn, type SqlStatement, unmatchedColumns } from '../../model/index.ts';
import type { Shape } from '../entities/shape.ts';
import type { Result } from '../sql/statement.ts';
import type { RawSqlContext } from './context.ts';

/** Warns of a column that looks misspelt. The compiler cannot see those of computed SQL, or of `*`. */
export function warnOfUnmatchedColumns(
  context: RawSqlContext,
  shape: Shape,
  { tokens }: SqlStatement,
  { fields }: Result,
): void {
  const columns = fields.map(({ name }) => name.toLowerCase());
  const found = unmatchedColumns(columns, shape.fields);
  if (found.length === 0) return;
  // A `*` brings columns that nobody asked for.
  const hasStar = tokens.some(
    ({ text }, position) =>
      text === '*' && /^(?:select|distinct|[.,])$/i.test(tokens[position - 1]?.text ?? ''),
  );
  const unmatched = hasStar ? found.filter(({ meant }) => meant !== undefined) : found;
  if (unmatched.length === 0) return;
  // Values that are joined into a statement do not make it another one, and may be private.
  const outline = tokens
    .map(
      ({ kind, text, space }) =>
        (space && ' ') + (kind === 'string' || kind === 'number' ? '…' : text),
    )
    .join('')
    .trim();
  context.log.warnOnce(`${shape.name} ${outline}`, () => {
    const problems = unmatched.map((column) => {
      const { message, hint } = describeUnmatchedColumn(column, shape.name);
      return `${message}: ${hint}${hint.endsWith('?') ? '' : '.'}`;
    });
    return `${problems.join(' ')} The query is: ${outline}`;
  });
}
