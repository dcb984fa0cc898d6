import { describeUnmatchedColumn, type SqlStatement, unmatchedColumns } from '../../model/index.ts';
import type { Context } from '../execution/context.ts';
import type { Shape } from '../entities/shape.ts';
import type { Result } from '../sql/statement.ts';
import { warnOnce } from '../warn-once.ts';

/** Warns of a column that looks misspelt. The compiler cannot see those of computed SQL, or of `*`. */
export function warnOfStrayColumns(
  context: Context,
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
  const strays = hasStar ? found.filter(({ meant }) => meant !== undefined) : found;
  if (strays.length === 0) return;
  // Values that are joined into a statement do not make it another one, and may be private.
  const outline = tokens
    .map(
      ({ kind, text, space }) =>
        (space && ' ') + (kind === 'string' || kind === 'number' ? '…' : text),
    )
    .join('')
    .trim();
  warnOnce(context, `${shape.name} ${outline}`, () => {
    const problems = strays.map((stray) => {
      const { message, hint } = describeUnmatchedColumn(stray, shape.name);
      return `${message}: ${hint}${hint.endsWith('?') ? '' : '.'}`;
    });
    return `${problems.join(' ')} The query is: ${outline}`;
  });
}
