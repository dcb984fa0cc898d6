/** The meaning of an expression in PostgreSQL's parse tree, in a session whose zone is UTC. */
import type { A_Expr, FuncCall, Node, TypeCast } from 'libpg-query';
import {
  anyOf,
  atTimeZone,
  day,
  isTime,
  local,
  type Meaning,
  meaningOfType,
  moment,
  noTime,
  number,
  unknown,
} from './meaning.ts';

export interface Names {
  column(name: string, relation: string | undefined): Meaning;
  subquery(node: Node | undefined): Meaning;
  /** The texts of the moments that have been spliced into the statement. */
  readonly splicedMoments: ReadonlySet<string>;
}

export const wordsOf = (nodes: readonly Node[] = []) =>
  nodes.map((node) => ('String' in node ? (node.String.sval ?? '') : '*'));

export const hasOffset = (text: string) =>
  /\d:\d\d(?:\.\d+)?\s*(?:[-+]\d|z|utc|gmt|[a-z]+\/)/i.test(text);

export function meaningOf(node: Node | undefined, names: Names): Meaning {
  const anyAmong = (nodes: readonly (Node | undefined)[] = []) =>
    anyOf(nodes.map((each) => meaningOf(each, names)));
  if (!node) return noTime;
  if ('ColumnRef' in node) {
    const [name = '', relation] = wordsOf(node.ColumnRef.fields).reverse();
    return names.column(name, relation);
  }
  if ('A_Const' in node) {
    const { sval, isnull } = node.A_Const;
    if (!sval) return isnull ? noTime : number;
    const text = sval.sval ?? '';
    const isMoment = text === 'now' || names.splicedMoments.has(text);
    return isMoment ? { type: 'other', clock: 'utc' } : noTime;
  }
  if ('SQLValueFunction' in node) {
    const { op = '' } = node.SQLValueFunction;
    if (op.includes('DATE')) return day;
    if (!op.includes('TIMESTAMP')) return { type: 'other', clock: 'utc' };
    return meaningOfType(op.includes('LOCAL') ? 'timestamp' : 'timestamptz');
  }
  if ('TypeCast' in node) return cast(node.TypeCast, names);
  if ('A_Expr' in node) return operation(node.A_Expr, names);
  if ('FuncCall' in node) return call(node.FuncCall, names);
  if ('SubLink' in node) return names.subquery(node.SubLink.subselect);
  if ('CoalesceExpr' in node) return anyAmong(node.CoalesceExpr.args);
  if ('MinMaxExpr' in node) return anyAmong(node.MinMaxExpr.args);
  if ('CaseExpr' in node) return anyAmong([...(node.CaseExpr.args ?? []), node.CaseExpr.defresult]);
  if ('CaseWhen' in node) return meaningOf(node.CaseWhen.result, names);
  if ('SortBy' in node) return meaningOf(node.SortBy.node, names);
  if ('A_ArrayExpr' in node) return anyAmong(node.A_ArrayExpr.elements);
  if ('A_Indirection' in node) return meaningOf(node.A_Indirection.arg, names);
  return unknown;
}

/** The definition of a view has a cast on each of its constants. */
function constantText(node: Node | undefined): string | undefined {
  if (node && 'TypeCast' in node) return constantText(node.TypeCast.arg);
  return node && 'A_Const' in node ? node.A_Const.sval?.sval : undefined;
}

function cast({ arg, typeName }: TypeCast, names: Names): Meaning {
  const name = wordsOf(typeName?.names).at(-1) ?? '';
  const target = meaningOfType(name);
  if (target === day || target === number || name === 'interval') return target;
  // A parameter is bound with its own type. One that is text may be a moment or a wall-clock time.
  if (arg && 'ParamRef' in arg) return isTime(target) ? target : unknown;
  const value = meaningOf(arg, names);
  if (target.type === 'timestamptz' && value.type === 'other' && value.clock === 'none') {
    const text = constantText(arg);
    if (text === undefined) return { ...unknown, type: target.type };
    if (hasOffset(text)) return moment;
  }
  return { ...value, type: target.type };
}

function operation({ kind, name, lexpr, rexpr }: A_Expr, names: Names): Meaning {
  const [operator] = wordsOf(name);
  const [left, right] = [meaningOf(lexpr, names), meaningOf(rexpr, names)];
  if (kind === 'AEXPR_NULLIF') return left;
  if (operator === '||') return { ...anyOf([left, right]), type: 'other' };
  if (operator !== '+' && operator !== '-')
    return left.type === 'number' && right.type === 'number' ? number : noTime;
  if (operator === '-' && isTime(right)) return right.type === 'date' ? number : noTime;

  const [time, amount, written] = isTime(right) ? [right, left, lexpr] : [left, right, rexpr];
  // A day and a time of day make a timestamp, which is in UTC if that time is.
  if (time.type === 'date')
    return amount.type === 'number' ? day : amount.clock === 'utc' ? utcSum(amount) : local(time);
  const minutes = minutesIn(constantText(written)) * (operator === '-' ? -1 : 1);
  if (!isTime(time)) return anyOf([left, right]);
  return minutes ? { ...time, addedMinutes: (time.addedMinutes ?? 0) + minutes } : time;
}

const utcSum = (amount: Meaning): Meaning => ({ ...amount, type: 'timestamp' });

/** Reads `2 hours`, `5h 30m`, `02:00:00`, and the `2` of `interval '2' hour`. Anything else is 0. */
function minutesIn(interval = ''): number {
  const [, sign, hours = '0', minutes = '0'] =
    /^\s*([-+]?)(?:([\d.]+)\s*(?:h[a-z]*|:|$))?\s*(?:(\d+)\s*(?:m|min[a-z]*|:00|$))?\s*$/i.exec(
      interval,
    ) ?? [];
  return (Number(hours) * 60 + Number(minutes)) * (sign === '-' ? -1 : 1);
}

const passingFirst =
  /^(?:min|max|(?:first|last|nth|any)_value|array_agg|unnest|date_(?:add|subtract))$/;
const givingMoment = /^(?:now|(?:clock|statement|transaction)_timestamp|make_timestamptz)$/;
const onText = /^(?:to_char|concat(?:_ws)?|format|left|right|substr(?:ing)?|[blr]trim|replace)$/;

function call({ funcname, args = [], agg_order }: FuncCall, names: Names): Meaning {
  const name = wordsOf(funcname).at(-1) ?? '';
  const given = args.map((each) => meaningOf(each, names));
  const [first = unknown, second = unknown, third = noTime] = given;
  const word = constantText(args[0]);
  if (name === 'make_timestamptz' && args.length < 7) return { ...moment, clock: 'local' };
  if (givingMoment.test(name)) return moment;
  if (passingFirst.test(name)) return first;
  if (onText.test(name)) return { ...anyOf(given), type: 'other' };
  switch (name) {
    case 'timezone':
      return args.length === 1
        ? atTimeZone(first, true)
        : atTimeZone(second, /^(?:(?:etc\/)?(?:utc|uct|gmt)|z|zulu|[-+]?[0:]+)$/i.test(word ?? ''));
    case 'date_trunc':
      return args.length > 2 ? moment : truncated(widened(second), word);
    case 'date_bin':
      return widened(second);
    case 'generate_series':
      return widened(anyOf([first, second]));
    case 'lag':
    case 'lead':
      return anyOf([first, third]);
    case 'mode':
    case 'percentile_disc':
      return meaningOf(agg_order?.[0], names);
    case 'date':
    case 'to_date':
    case 'make_date':
      return day;
    case 'make_timestamp':
      return local(noTime);
    case 'to_timestamp':
      return args.length === 1 || /TZ|OF/i.test(constantText(args[1]) ?? '')
        ? moment
        : { ...first, type: 'timestamptz' };
    default:
      return unknown;
  }
}

/** A function that has no form for a date takes it as a `timestamptz`. */
const widened = (value: Meaning): Meaning =>
  value.type === 'date' ? { ...value, type: 'timestamptz' } : value;

function truncated(value: Meaning, unit: string | undefined): Meaning {
  if (unit === undefined) return value.clock === 'utc' ? { ...value, clock: 'unknown' } : value;
  const keepsTime = /^(?:h|min|s|mi\w+sec)/i.test(unit);
  return keepsTime ? value : { ...local(value), type: value.type };
}
