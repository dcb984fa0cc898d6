/** A statement's tokens, nested by their brackets. */
import type { SqlToken } from './statements.ts';

export interface Group {
  readonly kind: 'group';
  readonly open: SqlToken;
  readonly items: readonly Node[];
  readonly close: SqlToken;
}

export type Node = SqlToken | Group;

/** The readers of the tree are recursive, so a statement that is nested deeper is not analysed. */
const maxDepth = 100;

/** Empty if the brackets do not pair up. */
export function treeOf(tokens: readonly SqlToken[]): readonly Node[] {
  const outer: { open: SqlToken; items: Node[] }[] = [];
  let items: Node[] = [];
  for (const token of tokens) {
    if (token.text === '(' || token.text === '[') {
      if (outer.push({ open: token, items }) > maxDepth) return [];
      items = [];
    } else if (token.text === ')' || token.text === ']') {
      const parent = outer.pop();
      if (!parent) return [];
      parent.items.push({ kind: 'group', open: parent.open, items, close: token });
      ({ items } = parent);
    } else {
      items.push(token);
    }
  }
  return outer.length === 0 ? items : [];
}

/** A keyword in lower case, or a symbol. Anything else is the empty string. */
export function spelling(node: Node | undefined): string {
  return node?.kind === 'word' || node?.kind === 'symbol' ? node.text.toLowerCase() : '';
}

/** As `spelling`, but a word that follows a dot or `as` is a name, even if it is spelt as a keyword. */
export function keywordAt(nodes: readonly Node[], position: number): string {
  const before = spelling(nodes[position - 1]);
  const isName = nodes[position]?.kind === 'word' && (before === '.' || before === 'as');
  return isName ? '' : spelling(nodes[position]);
}

/** In lower case, even if it is quoted. */
export function nameOf(node: Node | undefined): string | undefined {
  if (node?.kind === 'word') return node.text.toLowerCase();
  return node?.kind === 'quoted-name'
    ? node.text.slice(1, -1).replaceAll('""', '"').toLowerCase()
    : undefined;
}

/** The last name of `name`, `table.name` or `schema.table.name`. */
export function dottedName(nodes: readonly Node[]): string | undefined {
  const isDotted = nodes.every((node, position) =>
    position % 2 === 0 ? nameOf(node) !== undefined : spelling(node) === '.',
  );
  return isDotted ? nameOf(nodes.at(-1)) : undefined;
}

/** What a pair of round brackets holds. */
export function inside(node: Node | undefined): readonly Node[] | undefined {
  return node?.kind === 'group' && node.open.text === '(' ? node.items : undefined;
}

export function splitAt(nodes: readonly Node[], ...separators: string[]): Node[][] {
  const parts: Node[][] = [[]];
  for (const node of nodes) {
    if (separators.includes(spelling(node))) parts.push([]);
    else parts.at(-1)?.push(node);
  }
  return parts;
}

export function wordSet(words: string): ReadonlySet<string> {
  return new Set(words.split(/\s+/));
}
