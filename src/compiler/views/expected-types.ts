import { type Expectation, expectations } from '../../model/index.ts';
import {
  type CheckedType,
  collectionOf,
  describeType,
  isNumber,
  isScalar,
  sameType,
} from '../bind/types.ts';
import { conversionCost } from '../check/conversions.ts';
import type { Name } from '../syntax/tree.ts';
import type { ViewScope } from './scope.ts';

type Verdict = 'fits' | 'unusual' | 'wrong';

function verdict(fits: boolean, works = false): Verdict {
  if (fits) return 'fits';
  return works ? 'unusual' : 'wrong';
}

/** Whether a value can be stored as it is, or as a wider number, in a place of this type. */
export function holds(place: CheckedType, value: CheckedType, { symbols }: ViewScope): boolean {
  const cost = conversionCost(value, place, symbols);
  return cost === 0 || (cost === 1 && (isNumber(place) || place.kind === value.kind));
}

function judge(type: CheckedType, expectation: Expectation, scope: ViewScope): Verdict {
  const { item, symbols } = scope;
  const is = (...names: string[]) => names.includes(describeType(type));
  const readable = isScalar(type) && type.kind !== 'blob';
  switch (expectation) {
    case 'anything':
      return verdict(type.kind !== 'void');
    case 'shown':
      return verdict(isScalar(type), type.kind !== 'void');
    case 'typed':
      return verdict(isNumber(type) || is('string', 'uuid', 'json', 'jsonarray'), readable);
    case 'string':
    case 'bool':
    case 'int':
    case 'blob':
      return verdict(is(expectation));
    case 'word':
      return verdict(is('string') || type.kind === 'enum');
    case 'coordinate':
      return verdict(isNumber(type) || is('string'));
    case 'time':
      return verdict(is('date', 'datetime'));
    case 'picture':
      return verdict(is('string', 'blob'));
    case 'json':
      return verdict(is('json', 'jsonarray'));
    case 'collection':
      return verdict(type.kind === 'collection');
    case 'objects':
      return verdict(type.kind === 'collection' && type.element.kind === 'object');
    case 'item':
      return verdict(
        holds(type, item, scope),
        isScalar(item) && readable && conversionCost(item, type, symbols) !== undefined,
      );
    case 'items':
      return verdict(item.kind !== 'object' || sameType(type, collectionOf(item)));
    case 'invitee':
      return verdict(is('string') || type.kind === 'object');
    case 'roles':
      return verdict(is('DSL_ROLES[]'));
    case 'animation':
      return verdict(is('DSL_ANIMATION'));
    case 'legend':
      return verdict(is('MezLegendKey[]'));
    case 'destination':
      return verdict(is('DSL_VIEWS', 'string', 'void'), true);
  }
}

/** Reports a type that does not suit its place, and says whether it can be used there. */
export function expectType(
  scope: ViewScope,
  name: Name,
  type: CheckedType,
  expectation: Expectation,
): boolean {
  if (type.kind === 'unknown') return false;
  const found = judge(type, expectation, scope);
  if (found === 'fits') return true;
  const item = describeType(scope.item);
  const wanted = { ...expectations, item, items: `${item}[]` }[expectation];
  const code = found === 'wrong' ? 'binding-type' : 'unusual-binding-type';
  scope.report(name, code, name.text, describeType(type), wanted);
  return found === 'unusual';
}
