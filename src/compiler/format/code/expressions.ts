/** Whatever stays on one line if it fits: an expression, a simple statement, or a header. */
import type { TokenKind } from '../../syntax/lexer.ts';
import { group, hardLine, indent, type Layout, line, softLine, style } from '../layout.ts';
import { gap, gapBeforeClose, isHeldApart, startsLine } from './gaps.ts';
import { type Brackets, isBrackets, type Item, type Leaf } from './tokens.ts';

/** From the loosest to the tightest. A line may end at each, but for those that compare or assign. */
const operatorLevels: readonly { operators: readonly TokenKind[]; breaks: boolean }[] = [
  { operators: ['='], breaks: false },
  { operators: ['||'], breaks: true },
  { operators: ['&&'], breaks: true },
  { operators: ['==', '!=', '<', '<=', '>', '>='], breaks: false },
  { operators: ['+', '-'], breaks: true },
  { operators: ['*', '/', '%'], breaks: true },
];

/** The items between two separators, and the separator before them. */
interface Part {
  readonly separator: Leaf | undefined;
  readonly items: Item[];
}

export function split(items: readonly Item[], at: (item: Item, index: number) => boolean): Part[] {
  const parts: Part[] = [{ separator: undefined, items: [] }];
  for (const [index, item] of items.entries()) {
    if (at(item, index)) parts.push({ separator: item, items: [] });
    else parts.at(-1)?.items.push(item);
  }
  return parts;
}

const isWord = ({ text }: Item) => /^[\w"]|^\/%/.test(text);

/** A minus sign after anything else is that of a negative value. */
function endsOperand(item: Item | undefined): boolean {
  if (!item || item.kind === 'return' || item.kind === 'throw') return false;
  return isWord(item) || isBrackets(item) || item.kind === '++' || item.kind === '--';
}

/** In a header, further lines are indented twice, to tell them from the body that follows. */
export function condition(items: readonly Item[]): Layout {
  return expression(items, 2 * style.indent);
}

/**
 * Without the comments before its first token, which belong to whatever leads up to it. A chain of
 * operators that needs several lines indents them by `hanging`.
 */
export function expression(items: readonly Item[], hanging: number = style.indent): Layout {
  for (const { operators, breaks } of operatorLevels) {
    const parts = split(
      items,
      ({ kind }, index) => operators.includes(kind) && endsOperand(items[index - 1]),
    );
    if (parts.length === 1) continue;
    if (!breaks) {
      return parts.map(({ separator, items: operand }) => [
        separator ? [gap(separator, ' '), separator.text, gapBefore(operand, ' ')] : '',
        expression(operand, hanging),
      ]);
    }
    return group(rows(parts, operators.includes('+'), hanging));
  }
  return items.map((item, index) => {
    const before = items[index - 1];
    return [
      before ? gap(item, isSpaced(before, item) ? ' ' : '') : '',
      isBrackets(item) ? bracketed(item, before) : item.text,
    ];
  });
}

function isSpaced(before: Item, item: Item): boolean {
  if (before.kind === 'return' || before.kind === 'throw') return true;
  // Two minus signs together would be another token.
  if (before.kind === '-') return item.kind === '-';
  return isWord(item) && (isWord(before) || isBrackets(before));
}

export function gapBefore([first]: readonly Item[], separator: Parameters<typeof gap>[1]): Layout {
  return first ? gap(first, separator) : '';
}

/**
 * A list, or a chain of operators. When it needs several lines, those that its author ended stay
 * ended. A line that is still too long is `filled` with as many parts as fit, or has one part only.
 */
function rows(parts: readonly Part[], filled: boolean, hanging = 0): Layout {
  const all: Layout[] = [];
  let row: Layout[] = [];
  for (const { separator, items } of parts) {
    const [first] = items;
    if (!separator || !first) {
      row.push(expression(items));
      continue;
    }
    // A comma ends a line and an operator starts one, unless a comment has settled it otherwise.
    const endsLine = separator.kind === ',' ? !isHeldApart(separator) : isHeldApart(first);
    const space = separator.kind === ',' ? '' : ' ';
    const lineEnd = indent(gap(endsLine ? first : separator, line), hanging);
    const next = indent(
      [endsLine ? '' : [separator.text, gap(first, ' ')], expression(items)],
      hanging,
    );
    if (endsLine) row.push(gap(separator, space), separator.text);
    if (startsLine(separator) || startsLine(first)) {
      all.push(group(row), lineEnd);
      row = [next];
    } else {
      row.push(filled ? group(lineEnd, next) : [lineEnd, next]);
    }
  }
  return [all, group(row)];
}

function bracketed(brackets: Brackets, before: Item | undefined): Layout {
  const { text, inside, close } = brackets;
  const [first] = inside;
  if (!first) return [text, gapBeforeClose(close, ''), close.text];
  const isList = brackets.kind === '{' || before?.kind === 'name';
  if (!isList) return parenthesised(brackets, expression(inside));

  // A list that its author began on a new line stays so, as nested selectors read best that way.
  const edge = startsLine(first) ? hardLine : softLine;
  const list = rows(
    split(inside, ({ kind }) => kind === ','),
    before?.text === 'concat',
  );
  return group(text, indent([gap(first, edge), list]), gapBeforeClose(close, edge), close.text);
}

/** No line ends beside these parentheses. */
export function parenthesised(brackets: Brackets, content: Layout): Layout {
  const { text, inside, close } = brackets;
  return [text, gapBefore(inside, ''), content, gapBeforeClose(close, ''), close.text];
}
