/** Follows each column of a `SELECT` back through its subqueries, unions and common table expressions. */
import type { Alias, JoinExpr, Node, RangeVar, SelectStmt, WithClause } from 'libpg-query';
import { meaningOf, type Names, wordsOf } from './expressions.ts';
import { anyOf, type Meaning, noTime, unknown } from './meaning.ts';

export interface Column {
  readonly name: string;
  readonly meaning: Meaning;
}

/** What a `FROM` offers: the columns of `*`, and those of each relation by its name. */
interface Sources {
  readonly columns: readonly Column[];
  readonly relations: readonly (readonly [string, readonly Column[]])[];
}

export interface Scope extends Pick<Names, 'splicedMoments'> {
  /** Of a table, a view or a common table expression. */
  readonly columnsOf: (relation: RangeVar) => readonly Column[];
  /** Of this query, and then of those around it. */
  readonly sources: readonly Sources[];
}

export function resultColumns(node: Node | undefined, scope: Scope): readonly Column[] {
  return node && 'SelectStmt' in node ? selected(node.SelectStmt, scope) : [];
}

function selected(select: SelectStmt, outer: Scope): readonly Column[] {
  const { withClause, larg, rarg, valuesLists, fromClause = [], targetList = [] } = select;
  const scope = withExpressions(withClause, outer);
  if (larg && rarg) return united([selected(larg, scope), selected(rarg, scope)]);
  if (valuesLists) return united(valuesLists.map((row) => valuesOf(row, scope)));

  let from: Sources = { columns: [], relations: [] };
  for (const item of fromClause) from = joined(from, sourcesOf(item, within(scope, from)), {});
  const names = namesIn(within(scope, from));
  return targetList.flatMap((target) => {
    const { name, val } = 'ResTarget' in target ? target.ResTarget : {};
    const [last, relation] =
      val && 'ColumnRef' in val ? wordsOf(val.ColumnRef.fields).reverse() : [];
    if (last === '*') return columnsIn(from, relation);
    return { name: name ?? implicitName(val), meaning: meaningOf(val, names) };
  });
}

function withExpressions({ ctes = [], recursive }: WithClause = {}, outer: Scope): Scope {
  return ctes.reduce((scope, node) => {
    const { ctename, ctequery, aliascolnames } =
      'CommonTableExpr' in node ? node.CommonTableExpr : {};
    const having = (columns: readonly Column[]): Scope => ({
      ...scope,
      columnsOf: (relation) =>
        !relation.schemaname && relation.relname === ctename
          ? renamed(columns, aliascolnames)
          : scope.columnsOf(relation),
    });
    // The first part of a recursive union gives the columns that its second part reads.
    const start = recursive && ctequery && 'SelectStmt' in ctequery && ctequery.SelectStmt.larg;
    return having(resultColumns(ctequery, start ? having(selected(start, scope)) : scope));
  }, outer);
}

function sourcesOf(node: Node | undefined, scope: Scope): Sources {
  if (!node) return named([], undefined);
  if ('RangeVar' in node)
    return named(scope.columnsOf(node.RangeVar), node.RangeVar.alias, node.RangeVar.relname);
  if ('RangeSubselect' in node)
    return named(resultColumns(node.RangeSubselect.subquery, scope), node.RangeSubselect.alias);
  if ('JoinExpr' in node) {
    const { larg, rarg, alias } = node.JoinExpr;
    const left = sourcesOf(larg, scope);
    const both = joined(left, sourcesOf(rarg, within(scope, left)), node.JoinExpr);
    return alias ? named(both.columns, alias) : both;
  }
  if (!('RangeFunction' in node)) return named([], undefined);
  const { functions: [only] = [], alias } = node.RangeFunction;
  const [call] = itemsOf(only);
  const name = alias?.aliasname ?? implicitName(call);
  return named([{ name, meaning: meaningOf(call, namesIn(scope)) }], alias, name);
}

/** The columns that a join is on come first, and only once. */
function joined(left: Sources, right: Sources, { usingClause, isNatural }: JoinExpr): Sources {
  const all = [...left.columns, ...right.columns];
  const shared = isNatural
    ? left.columns.flatMap(({ name }) => (find(right.columns, name) ? name : []))
    : wordsOf(usingClause);
  const merged = shared.map((name) => ({
    name,
    meaning: anyOf(all.flatMap((each) => (each.name === name ? each.meaning : []))),
  }));
  return {
    columns: [...merged, ...all.filter(({ name }) => !shared.includes(name))],
    relations: [...left.relations, ...right.relations],
  };
}

function united([first = [], ...others]: readonly (readonly Column[])[]): Column[] {
  return first.map(({ name, meaning }, index) => ({
    name,
    meaning: anyOf([meaning, ...others.map((each) => each[index]?.meaning ?? unknown)]),
  }));
}

function valuesOf(row: Node, scope: Scope): Column[] {
  const names = namesIn(scope);
  return itemsOf(row).map((item, index) => ({
    name: `column${index + 1}`,
    meaning: meaningOf(item, names),
  }));
}

function namesIn(scope: Scope): Names {
  return {
    splicedMoments: scope.splicedMoments,
    subquery: (node) => resultColumns(node, scope)[0]?.meaning ?? noTime,
    column: (name, relation) =>
      scope.sources.map((each) => find(columnsIn(each, relation), name)).find(Boolean)?.meaning ??
      unknown,
  };
}

function implicitName(node: Node | undefined): string {
  if (!node) return '';
  if ('TypeCast' in node) return implicitName(node.TypeCast.arg);
  if ('ColumnRef' in node) return wordsOf(node.ColumnRef.fields).at(-1) ?? '';
  return 'FuncCall' in node ? (wordsOf(node.FuncCall.funcname).at(-1) ?? '') : '';
}

function named(own: readonly Column[], alias: Alias | undefined, name = ''): Sources {
  const columns = renamed(own, alias?.colnames);
  return { columns, relations: [[alias?.aliasname ?? name, columns]] };
}

function renamed(columns: readonly Column[], aliases: readonly Node[] | undefined): Column[] {
  const names = wordsOf(aliases);
  return columns.map(({ name, meaning }, index) => ({ name: names[index] ?? name, meaning }));
}

function columnsIn({ columns, relations }: Sources, relation: string | undefined) {
  return relation === undefined ? columns : (new Map(relations).get(relation) ?? []);
}

const within = (scope: Scope, from: Sources) => ({ ...scope, sources: [from, ...scope.sources] });
const find = (columns: readonly Column[], name: string) =>
  columns.find((each) => each.name === name);
const itemsOf = (node: Node | undefined) => (node && 'List' in node ? (node.List.items ?? []) : []);
