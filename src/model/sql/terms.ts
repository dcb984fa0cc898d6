/** Recognises the operands that decide in which time zone a comparison is made. */
import { selectList } from './select-list.ts';
import type { SqlToken } from './statements.ts';
import { dottedName, inside, type Node, spelling, splitAt } from './tree.ts';

/** Whole days or months that are added to an argument. `count` is a number, or its placeholder. */
export interface Shift {
  readonly unit: 'day' | 'month';
  readonly factor: number;
  readonly count: number | SqlToken;
}

/** An argument, perhaps cast and moved by whole days or months, from its `first` token to its `last`. */
export interface ArgumentTerm {
  readonly kind: 'argument';
  readonly placeholder: SqlToken;
  readonly castToDate: boolean;
  readonly shifts: readonly Shift[];
  readonly first: SqlToken;
  readonly last: SqlToken;
}

export type Term =
  | ArgumentTerm
  | { readonly kind: 'column'; readonly name: string }
  /** A column or the present moment, cut down to its day, week, month or year. */
  | { readonly kind: 'truncated'; readonly form: string; readonly column?: string }
  /** An argument that the database computes with before the comparison. */
  | { readonly kind: 'derived'; readonly placeholder: SqlToken };

/** What the columns of the subqueries stand for, by name. */
export type Aliases = ReadonlyMap<string, readonly Term[]>;

/** These give one of their arguments, or one of an argument's elements, unchanged. */
const passThroughFunctions = /^(?:coalesce|least|greatest|min|max|any|some|all)$/;

/** The terms that an operand may evaluate to. Empty if it is not recognised. */
export function termsOf(nodes: readonly Node[], aliases: Aliases): readonly Term[] {
  const [first, second] = nodes;
  const argument = argumentOf(nodes);
  if (argument) return [argument];
  if (first?.kind === 'placeholder') {
    const namesZone = nodes.some((node) => spelling(node) === 'zone');
    return namesZone ? [] : [{ kind: 'derived', placeholder: first }];
  }
  if (spelling(first) === 'current_date') return [{ kind: 'truncated', form: 'current_date' }];
  const name = dottedName(nodes);
  if (name !== undefined) return aliases.get(name) ?? [{ kind: 'column', name }];

  const bracketed = nodes.length === 1 ? inside(first) : undefined;
  if (bracketed) return termsOf(selectedBy(bracketed) ?? bracketed, aliases);
  const [cast, type] = castOf(nodes) ?? [];
  if (cast) return type === 'date' ? truncated(cast, 'a cast to date', aliases) : [];
  const given = nodes.length === 2 ? inside(second) : undefined;
  if (!given) return [];
  const operands = splitAt(given, ',');
  if (passThroughFunctions.test(spelling(first)))
    return operands.flatMap((each) => termsOf(each, aliases));
  const [[field] = [], moment = [], zone] = operands;
  const isCalendar =
    field?.kind === 'string' && /^'(?:day|week|month|quarter|year)'$/i.test(field.text);
  return spelling(first) === 'date_trunc' && isCalendar && !zone
    ? truncated(moment, 'date_trunc', aliases)
    : [];
}

function selectedBy(nodes: readonly Node[]): readonly Node[] | undefined {
  return spelling(nodes[0]) === 'select' ? selectList(nodes)?.[0]?.expression : undefined;
}

function truncated(operand: readonly Node[], form: string, aliases: Aliases): Term[] {
  if (/^(?:now|current_timestamp)$/.test(spelling(operand[0])) && operand.length <= 2)
    return [{ kind: 'truncated', form }];
  return termsOf(operand, aliases).flatMap((term): Term | [] => {
    if (term.kind === 'column') return { kind: 'truncated', form, column: term.name };
    return term.kind === 'truncated' ? term : { kind: 'derived', placeholder: term.placeholder };
  });
}

/** The operand and the type of `x::type`, `cast(x as type)` or `date(x)`. */
function castOf(nodes: readonly Node[]): [readonly Node[], string] | undefined {
  const [first, second] = nodes;
  const given = nodes.length === 2 ? inside(second) : undefined;
  if (given && spelling(first) === 'date') return [given, 'date'];
  const isCall = given && spelling(first) === 'cast';
  const [operand, type, ...more] = isCall ? splitAt(given, 'as') : splitAt(nodes, '::');
  if (!operand || !type || more.length > 0) return undefined;
  const words = type.map((node) => spelling(node) || '…').join(' ');
  return [operand, words.replace(/ with(?:out)? time zone$/, '')];
}

function argumentOf(nodes: readonly Node[]): ArgumentTerm | undefined {
  const [base = [], ...amounts] = splitAt(nodes, '+', '-');
  const signs = nodes.map(spelling).filter((word) => word === '+' || word === '-');
  const start = unshiftedArgument(base);
  const [first, last] = [nodes[0], nodes.at(-1)];
  if (!start || !first || !last) return undefined;
  const shifts = amounts.map((amount, position) =>
    shiftOf(amount, signs[position] === '-' ? -1 : 1),
  );
  if (!shifts.every((shift) => shift !== undefined)) return undefined;
  return {
    ...start,
    kind: 'argument',
    shifts: [...start.shifts, ...shifts],
    first: first.kind === 'group' ? first.open : first,
    last: last.kind === 'group' ? last.close : last,
  };
}

function unshiftedArgument(
  nodes: readonly Node[],
): Pick<ArgumentTerm, 'placeholder' | 'castToDate' | 'shifts'> | undefined {
  const [only] = nodes.length === 1 ? nodes : [];
  if (only?.kind === 'placeholder') return { placeholder: only, castToDate: false, shifts: [] };
  const bracketed = inside(only);
  if (bracketed) return argumentOf(bracketed);
  const [operand, type = ''] = castOf(nodes) ?? [];
  const inner = operand && /^(?:date|timestamp|timestamptz)$/.test(type) && argumentOf(operand);
  return inner ? { ...inner, castToDate: inner.castToDate || type === 'date' } : undefined;
}

const periods = {
  day: { unit: 'day', length: 1 },
  week: { unit: 'day', length: 7 },
  month: { unit: 'month', length: 1 },
  year: { unit: 'month', length: 12 },
} as const;

/** Reads `1`, `?`, `interval '1 day'`, `'1 day'::interval` and `? * interval '1 day'`. */
function shiftOf(nodes: readonly Node[], sign: number): Shift | undefined {
  const [first, second] = nodes;
  const whole =
    first?.kind === 'number' && /^\d{1,6}$/.test(first.text) ? Number(first.text) : undefined;
  const count = first?.kind === 'placeholder' ? first : whole;
  if (count !== undefined && nodes.length === 1) return { unit: 'day', factor: sign, count };
  const isProduct = count !== undefined && spelling(second) === '*';
  const written = nodes
    .slice(isProduct ? 2 : 0)
    .map((node) => (node.kind === 'group' ? '()' : node.text));
  const [, literal, cast] =
    /^(?:interval '(.*)'|'(.*)' :: interval)$/i.exec(written.join(' ')) ?? [];
  const [, times, name] =
    /^(\d{1,6}) *(day|week|month|year)s?$/.exec((literal ?? cast ?? '').toLowerCase()) ?? [];
  if (name === undefined) return undefined;
  const { unit, length } = periods[name as keyof typeof periods];
  return { unit, factor: sign * length * Number(times), count: isProduct ? count : 1 };
}
