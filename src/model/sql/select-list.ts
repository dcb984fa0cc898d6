/** The columns that a `SELECT` gives, named as PostgreSQL names them. */
import { columnName } from '../naming.ts';
import type { SqlStatement } from './statements.ts';
import {
  dottedName,
  inside,
  keywordAt,
  nameOf,
  type Node,
  spelling,
  splitAt,
  treeOf,
  wordSet,
} from './tree.ts';

export interface SelectItem {
  readonly expression: readonly Node[];
  /** In lower case. Undefined for `*`, and wherever it is not certain. */
  readonly name: string | undefined;
}

/** What PostgreSQL calls a column that nothing names. */
export const unnamedColumn = '?column?';

const clauses = wordSet(
  'from into where group having window order limit offset fetch for union intersect except',
);
/** Words after which an expression goes on. */
const operators = wordSet(
  'and or not is like ilike to between symmetric in escape collate zone over from overlaps',
);
/** Words that may end an expression or a type, and so need not be an alias. */
const endings = wordSet(`end null true false unknown isnull notnull normalized document json local
  precision varying zone array year month day hour minute second`);
/** Words that look like a column or a function, but do not give their name. */
const specialForms = wordSet('null true false cast treat trim not operator');

/** The names of a query's columns, if all of them are certain. */
export function resultNames({ tokens }: SqlStatement): string[] | undefined {
  const names = selectList(treeOf(tokens))?.map(({ name }) => name);
  return names?.every((name) => name !== undefined)
    ? names.map((name) => columnName({ name }))
    : undefined;
}

/** Of the first `SELECT` that is not in a `WITH`, which is the one that names a union's columns. */
export function selectList(nodes: readonly Node[]): SelectItem[] | undefined {
  const bracketed = inside(nodes[0]);
  if (bracketed) return selectList(bracketed);
  const words = nodes.map((_, position) => keywordAt(nodes, position));
  let start = words.indexOf('select') + 1;
  const isLater = words.slice(0, start).some((word) => /^(?:union|intersect|except)$/.test(word));
  if (start === 0 || isLater) return undefined;
  if (words[start] === 'all') start++;
  else if (words[start] === 'distinct') start += words[start + 1] === 'on' ? 3 : 1;
  const end = words.findIndex(
    (word, position) =>
      position >= start &&
      clauses.has(word) &&
      !/^(?:distinct|within)$/.test(words[position - 1] ?? ''),
  );
  return splitAt(nodes.slice(start, end < 0 ? undefined : end), ',').map(itemOf);
}

function itemOf(nodes: readonly Node[]): SelectItem {
  const [before, last] = [nodes.at(-2), nodes.at(-1)];
  const name = nameOf(last);
  if (spelling(before) === 'as') return { expression: nodes.slice(0, -2), name };
  const goesOn = !before || before.kind === 'symbol' || operators.has(spelling(before));
  if (name === undefined || goesOn) return { expression: nodes, name: implicitName(nodes) };
  return endings.has(spelling(last))
    ? { expression: nodes, name: undefined }
    : { expression: nodes.slice(0, -1), name };
}

function implicitName(nodes: readonly Node[]): string | undefined {
  const [operand = [], ...types] = splitAt(nodes, '::');
  const isType = ([name, ...rest]: readonly Node[]) =>
    name?.kind === 'word' &&
    rest.every((node) => node.kind === 'group' || spelling(node) === 'precision');
  const name = types.every(isType) ? operandName(operand) : undefined;
  if (name !== undefined) return name;
  const [only] = nodes;
  if (nodes.length === 1 && only && /^(?:number|string|placeholder)$/.test(only.kind))
    return unnamedColumn;
  // An operator binds less tightly than anything that could give a name, other than `CASE`.
  const words = nodes.map(spelling);
  const isSum = words.some(
    (word, position) => /^[-+*/%|]$/.test(word) && words[position - 1] !== '.' && position > 0,
  );
  return isSum && !words.includes('case') ? unnamedColumn : undefined;
}

/** A column and a call give their own names. */
function operandName(nodes: readonly Node[]): string | undefined {
  const call = nodes.findIndex((node) => inside(node));
  const head = call < 0 ? nodes : nodes.slice(0, call);
  const clausesOfCall = call < 0 ? [] : nodes.slice(call + 1);
  const isCallAlone = clausesOfCall.every(
    (node, position) =>
      inside(node) !== undefined ||
      /^(?:filter|within|group|over)$/.test(spelling(node)) ||
      spelling(clausesOfCall[position - 1]) === 'over',
  );
  return isCallAlone && !specialForms.has(spelling(head[0])) ? dottedName(head) : undefined;
}
