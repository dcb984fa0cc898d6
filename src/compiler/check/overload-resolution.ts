/** Chooses among the signatures of a built-in, by what the arguments would cost to convert. */
import {
  type BuiltInParameter,
  type ElementType,
  isPrimitive,
  roundingModeNamed,
  type TypeWord,
} from '../../model/index.ts';
import { type CheckedType, collectionOf, objectIn, objectType, types } from '../bind/types.ts';
import type { Name } from '../syntax/tree.ts';
import type { Checker } from './checker.ts';
import { conversionCost } from './conversions.ts';
import type { Operand } from './operators.ts';
import { distribute, type Overload } from './overloads.ts';
import type { Value } from './typed-tree.ts';

export interface BuiltInCall {
  readonly name: Name;
  readonly overloads: readonly Overload[];
  /** The receiver, if there is one, comes first. */
  readonly operands: readonly Operand[];
  /** What `T` or `V` stands for. */
  readonly element?: ElementType;
}

export interface CallSite extends BuiltInCall {
  readonly checker: Checker;
}

export interface Resolution {
  readonly overload: Overload;
  /** The parameter of each argument. */
  readonly targets: readonly BuiltInParameter[];
  readonly cost: number;
}

/** The cost of an argument that does not fit. It is more than all conversions together. */
export const misfit = 1e6;

/** The overloads that take this many arguments, the cheapest first. A tie goes to Helium's form. */
export function candidatesOf(site: CallSite): Resolution[] {
  const candidates = site.overloads.flatMap((overload) => {
    const targets = distribute(overload, site.operands.length);
    if (!targets) return [];
    const costs = site.operands.map(({ value }, position) =>
      argumentCost(site, overload, targets[position]?.type ?? 'any', value),
    );
    return { overload, targets, cost: costs.reduce((sum, cost) => sum + cost, 0) };
  });
  const isOurs = ({ overload }: Resolution) => Number(overload.ours ?? false);
  return candidates.sort((a, b) => a.cost - b.cost || isOurs(a) - isOurs(b));
}

/**
 * Anything converts to a string, but a guess must not rest on that: a date as the last argument of
 * an SMS is surely not a conversation's id. These are the other types that each word takes.
 */
const textSources: Partial<Record<TypeWord, readonly CheckedType['kind'][]>> = {
  string: ['enum', 'uuid', 'jsonvalue'],
  rounding: ['enum', 'int'],
  conversation: ['uuid', 'bool', 'int', 'enum'],
  'file-option': ['bool'],
};

function argumentCost(site: CallSite, overload: Overload, word: TypeWord, value: Value): number {
  const from = value.type;
  if (from.kind === 'unknown' || from.kind === 'null') return 0;
  const to = typeOf(site, word);
  if (!to) return /^(object|role|recipient)/.test(word) && !holdsObjects(word, from) ? misfit : 0;
  const sources = overload.guessed && textSources[word];
  if (sources && from.kind !== 'string' && !sources.includes(from.kind)) return misfit;
  if (word === 'rounding' && value.kind === 'constant' && !roundingModeNamed(String(value.value)))
    return misfit;
  return conversionCost(from, to, site.checker.symbols) ?? misfit;
}

function holdsObjects(word: TypeWord, type: CheckedType): boolean {
  if (word === 'recipient') return type.kind !== 'collection';
  return objectIn(type) !== undefined && word.endsWith('[]') === (type.kind === 'collection');
}

/** The type that a word of a signature stands for, or undefined if it admits several. */
export function typeOf({ element }: CallSite, word: TypeWord): CheckedType | undefined {
  switch (word) {
    case 'T':
    case 'V':
      return element;
    case 'T[]':
    case 'V[]':
      return element && collectionOf(element);
    case 'key':
    case 'attribute':
    case 'pattern':
    case 'sql':
    case 'report':
    case 'rounding':
    case 'conversation':
    case 'file-option':
      return types.string;
    case 'jsonvalue':
    case 'rows':
    case 'attachment':
      return types[word];
    case 'DSL_REPORTS':
    case 'DSL_REPORT_FORMAT':
    case 'EMAIL_TEMPLATES':
    case 'HELIUM_PLATFORM':
      return { kind: 'enum', name: word };
    default: {
      const single = word.replace('[]', '');
      if (isPrimitive(single)) return single === word ? types[single] : collectionOf(types[single]);
      return word.startsWith('Mez') ? objectType(word) : undefined;
    }
  }
}
