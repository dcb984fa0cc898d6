/** Finds what a statement compares with what, and what it stores in which column. */
import { selectList } from './select-list.ts';
import type { SqlStatement } from './statements.ts';
import { type Aliases, type Term, termsOf } from './terms.ts';
import {
  inside,
  keywordAt,
  nameOf,
  type Node,
  spelling,
  splitAt,
  treeOf,
  wordSet,
} from './tree.ts';

export type { ArgumentTerm, Shift, Term } from './terms.ts';

type Operand = readonly Node[];

/** Whatever ends an operand. */
const separators =
  wordSet(`, = <> != < <= > >= and or not is distinct between symmetric in as on using
  select from where having group order by limit offset fetch for window returning set do
  case when then else end join inner left right full cross natural union intersect except asc desc`);

const comparing = /^(?:[=<>]|<>|!=|[<>]=|is (?:not )?distinct from)$/;

type Comparison = readonly [Term, Term];

/** What the names in a part of a statement stand for. */
interface Scope {
  readonly aliases: Aliases;
  /** The columns of each query of a `WITH`, by its name. */
  readonly queries: ReadonlyMap<string, Aliases>;
}

/** Each pair comes twice, once in each order. */
export function comparisonsIn({ tokens }: SqlStatement): Comparison[] {
  const found: Comparison[] = [];
  visit(treeOf(tokens), { aliases: new Map(), queries: new Map() }, found);
  return found;
}

/** Collects the comparisons in the nodes. If they are a query, returns its columns. */
function visit(nodes: readonly Node[], outer: Scope, found: Comparison[]): Aliases {
  const bracketed = nodes.length === 1 ? inside(nodes[0]) : undefined;
  if (bracketed) return visit(bracketed, outer, found);
  const { scope, others } = visitSources(nodes, outer, found);
  const { aliases } = scope;
  for (const items of others) visit(items, scope, found);
  for (const [left, right] of [...compared(nodes), ...inserted(nodes)].flatMap(byElement)) {
    for (const a of termsOf(left, aliases))
      for (const b of termsOf(right, aliases)) found.push([a, b], [b, a]);
  }
  // The query's own columns come first, in order. The others are those that a `*` would select.
  const columns = new Map<string, readonly Term[]>();
  for (const [position, { name, expression }] of (selectList(nodes) ?? []).entries())
    columns.set(name ?? String(position), termsOf(expression, aliases).map(asColumn));
  for (const [name, terms] of aliases) if (!columns.has(name)) columns.set(name, terms);
  return columns;
}

/** Visits the queries of a `WITH` and a `FROM`, whose columns the `others` in brackets can use. */
function visitSources(nodes: readonly Node[], outer: Scope, found: Comparison[]) {
  const [aliases, queries] = [new Map(outer.aliases), new Map(outer.queries)];
  const others: (readonly Node[])[] = [];
  let isInFrom = false;
  for (const [position, node] of nodes.entries()) {
    const word = keywordAt(nodes, position);
    if (/^(?:from|select|where|group|order|returning)$/.test(word)) isInFrom = word === 'from';
    const before = spelling(nodes[position - 1]);
    const isSource = /^(?:from|join|lateral|using)$/.test(before) || (before === ',' && isInFrom);
    let columns: Aliases | undefined;
    if (node.kind !== 'group') {
      if (isSource) columns = queries.get(nameOf(node) ?? '');
    } else if (isSource) {
      columns = visit(node.items, { aliases: outer.aliases, queries }, found);
    } else if (before === 'as' || before === 'materialized') {
      const given = visit(node.items, { aliases: outer.aliases, queries }, found);
      queries.set(...named(nodes.slice(0, position), given));
    } else {
      others.push(node.items);
    }
    for (const [name, terms] of columns ?? []) aliases.set(name, terms);
  }
  return { scope: { aliases, queries }, others };
}

/** `head` ends with `name as` or `name (columns) as`. */
function named(head: readonly Node[], columns: Aliases): [string, Aliases] {
  const end = head.findLastIndex((node) => spelling(node) === 'as');
  const listed = inside(head[end - 1]);
  if (!listed) return [nameOf(head[end - 1]) ?? '', columns];
  const terms = [...columns.values()];
  const renamed = splitAt(listed, ',').map(
    ([name], position) => [nameOf(name) ?? '', terms[position] ?? []] as const,
  );
  return [nameOf(head[end - 2]) ?? '', new Map(renamed)];
}

/** An argument that a subquery gives as a column may be used in several ways. */
function asColumn(term: Term): Term {
  return term.kind === 'argument' ? { kind: 'derived', placeholder: term.placeholder } : term;
}

function compared(nodes: readonly Node[]): [Operand, Operand][] {
  const operands: { before: string; nodes: Node[] }[] = [{ before: '', nodes: [] }];
  let words: string[] = [];
  nodes.forEach((node, position) => {
    const word = keywordAt(nodes, position);
    if (separators.has(word)) {
      words.push(word);
      return;
    }
    if (words.length > 0) operands.push({ before: words.join(' '), nodes: [] });
    words = [];
    operands.at(-1)?.nodes.push(node);
  });

  return operands.flatMap(({ before, nodes: right }, position): [Operand, Operand][] => {
    const left = operands[position - 1]?.nodes ?? [];
    if (comparing.test(before)) return [[left, right]];
    if (/^(?:not )?between(?: symmetric)?$/.test(before)) {
      const upper = operands[position + 1];
      return [right, ...(upper?.before === 'and' ? [upper.nodes] : [])].map((bound) => [
        left,
        bound,
      ]);
    }
    const list = /^(?:not )?in$/.test(before) ? inside(right[0]) : undefined;
    if (!list) return [];
    return (spelling(list[0]) === 'select' ? [right] : splitAt(list, ',')).map((each) => [
      left,
      each,
    ]);
  });
}

/** Pairs each column that an `INSERT` lists with what each of its rows gives for it. */
function inserted(nodes: readonly Node[]): [Operand, Operand][] {
  const words = nodes.map(spelling);
  const start = words.indexOf('insert');
  const source = words.findIndex(
    (word, position) => position > start && /^(?:values|select)$/.test(word),
  );
  const columns = start < 0 ? undefined : inside(nodes[source - 1]);
  if (!columns) return [];
  const rows: Operand[][] = [];
  if (words[source] === 'select') {
    rows.push((selectList(nodes.slice(source)) ?? []).map(({ expression }) => expression));
  } else {
    for (const [row, ...rest] of splitAt(nodes.slice(source + 1), ',')) {
      rows.push(splitAt(inside(row) ?? [], ','));
      if (rest.length > 0) break;
    }
  }
  return rows.flatMap((row) => zip(splitAt(columns, ','), row));
}

/** `(a, b) > (?, ?)` compares element by element. */
function byElement([left, right]: [Operand, Operand]): [Operand, Operand][] {
  const elementsOf = (operand: Operand) => {
    const row = operand.length === 1 ? inside(operand[0]) : undefined;
    return row && spelling(row[0]) !== 'select' ? splitAt(row, ',') : [operand];
  };
  return zip(elementsOf(left), elementsOf(right));
}

function zip(left: readonly Operand[], right: readonly Operand[]): [Operand, Operand][] {
  return left.length === right.length
    ? left.map((each, position) => [each, right[position] ?? []])
    : [];
}
