/**
 * Declarations and statements. The parser has accepted the file, so the first word of each and the
 * brackets that follow are enough to tell its form.
 */
import { blankLine, group, hardLine, indent, type Layout, line } from '../layout.ts';
import { condition, expression, gapBefore, parenthesised, split } from './expressions.ts';
import {
  gap,
  gapAtEnd,
  gapAtStart,
  gapBeforeClause,
  gapBeforeClose,
  gapBeforeLine,
} from './gaps.ts';
import { type Brackets, isBrackets, type Item, leavesOf, nest } from './tokens.ts';

/** The items between two braces, or of a file, and how many of them have been laid out. */
class Items {
  private position = 0;

  constructor(private readonly all: readonly Item[]) {}

  get next(): Item | undefined {
    return this.all[this.position];
  }

  take(...kinds: Item['kind'][]): Item | undefined {
    const { next } = this;
    if (!next || !kinds.includes(next.kind)) return undefined;
    this.position++;
    return next;
  }

  takeUntil(...kinds: Item['kind'][]): Item[] {
    const start = this.position;
    while (this.next && !kinds.includes(this.next.kind)) this.position++;
    return this.all.slice(start, this.position);
  }
}

/** Lays out one declaration or statement. One that `standsApart` has a blank line on each side. */
type Entry = (items: Items) => { layout: Layout; standsApart?: boolean };

export function layoutOfCode(text: string): Layout {
  const items = nest(leavesOf(text));
  const [first] = items;
  const end = items.pop();
  if (!first || !end) return '';
  if (first === end) return gapAtStart(end);
  return [gapAtStart(first), entries(items, declaration), gapAtEnd(end)];
}

function entries(all: readonly Item[], entry: Entry): Layout {
  const items = new Items(all);
  const layouts: Layout[] = [];
  let afterApart = false;
  for (let first = items.next; first; first = items.next) {
    const { layout, standsApart = false } = entry(items);
    if (layouts.length > 0) {
      layouts.push(gapBeforeLine(first, afterApart || standsApart ? blankLine : undefined));
    }
    layouts.push(layout);
    // A semicolon that ends nothing, as after a brace, stays with what it follows.
    while (items.next?.kind === ';') layouts.push(terminator(items, ';'));
    afterApart = standsApart;
  }
  return layouts;
}

function block({ text, inside, close }: Brackets, entry: Entry): Layout {
  const [first] = inside;
  if (!first) return [text, gapBeforeClose(close, hardLine, hardLine), close.text];
  const content = indent([gapBeforeLine(first, hardLine), entries(inside, entry)]);
  return [text, content, gapBeforeClose(close, hardLine), close.text];
}

function terminator(items: Items, kind: ';' | ','): Layout {
  const leaf = items.take(kind);
  return leaf ? [gap(leaf, ''), leaf.text] : '';
}

/** What may stand in a file, an object or a validator. */
const declaration: Entry = (items) => {
  const annotations: Layout[] = [];
  for (let at = items.take('@'); at; at = items.take('@')) {
    const annotation = [at, items.take('name'), items.take('(')].filter((item) => !!item);
    annotations.push(expression(annotation), items.next ? gapBeforeLine(items.next, hardLine) : '');
  }
  const header = items.takeUntil(';', '{');
  const word = header[0]?.text ?? '';
  const body = items.take('{');
  if (!isBrackets(body)) {
    const layout = [annotations, simple(header, items)];
    return { layout, standsApart: word === 'unit' };
  }
  const holdsDeclarations = ['persistent', 'object', 'validator'].includes(word);
  const entry = word === 'enum' ? enumMember : holdsDeclarations ? declaration : statementEntry;
  const layout = [annotations, expression(header), gapBeforeClause(body), block(body, entry)];
  return { layout, standsApart: true };
};

const enumMember: Entry = (items) => ({
  layout: [expression(items.takeUntil(',')), terminator(items, ',')],
});

const statementEntry: Entry = (items) => ({ layout: statement(items) });

function simple(words: readonly Item[], items: Items): Layout {
  if (words.length === 0) return items.take(';')?.text ?? '';
  return [expression(words), terminator(items, ';')];
}

function statement(items: Items): Layout {
  const first = items.take('{', 'if', 'for', 'foreach', 'try');
  if (!first) return simple(items.takeUntil(';'), items);
  if (isBrackets(first)) return block(first, statementEntry);

  const clauses: Layout[] = [];
  for (let keyword: Item | undefined = first; keyword;) {
    const elseIf: Item | undefined = keyword.kind === 'else' ? items.take('if') : undefined;
    const { kind }: Item = elseIf ?? keyword;
    clauses.push(keyword.text, elseIf ? [gap(elseIf, ' '), elseIf.text] : '');
    const parentheses = ['else', 'try', 'finally'].includes(kind) ? undefined : items.take('(');
    if (isBrackets(parentheses)) clauses.push(gap(parentheses, ' '), header(kind, parentheses));
    const hasBraces = items.next?.kind === '{';
    clauses.push(body(items));

    keyword = items.take(...(followers[kind] ?? []));
    if (keyword)
      clauses.push(hasBraces ? gapBeforeClause(keyword) : gapBeforeLine(keyword, hardLine));
  }
  return clauses;
}

const followers: Partial<Record<Item['kind'], Item['kind'][]>> = {
  if: ['else'],
  try: ['catch', 'finally'],
  catch: ['finally'],
};

function body(items: Items): Layout {
  const { next } = items;
  if (!next) return '';
  if (next.kind === '{') return [gapBeforeClause(next), statement(items)];
  if (next.kind === ';') return terminator(items, ';');
  const isCompound = ['if', 'for', 'foreach', 'try'].includes(next.kind);
  return group(indent([gap(next, isCompound ? hardLine : line), statement(items)]));
}

function header(keyword: Item['kind'], parentheses: Brackets): Layout {
  const { inside } = parentheses;
  const colon = keyword === 'foreach' ? inside.find(({ kind }) => kind === ':') : undefined;
  const parts = split(inside, (item) => item.kind === ';' || item === colon);
  const content = parts.map(({ separator, items }) => {
    if (!separator) return condition(items);
    const before = separator === inside[0] ? '' : gap(separator, '');
    return [before, separator.text, gapBefore(items, ' '), condition(items)];
  });
  return parenthesised(parentheses, content);
}
