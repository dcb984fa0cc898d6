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

type Compatibility = 'fits' | 'unusual' | 'wrong';

function compatibility(fits: boolean, works = false): Compatibility {
  if (fits) return 'fits';
  return works ? 'unusual' : 'wrong';
}

/** Whether a value can be stored as it is, or as a wider number, in a place of this type. */
export function isAssignable(
  place: CheckedType,
  value: CheckedType,
  { symbols }: ViewScope,
): boolean {
  const cost = conversionCost(value, place, symbols);
  return cost === 0 || (cost === 1 && (isNumber(place) || place.kind === value.kind));
}

function checkCompatibility(
  type: CheckedType,
  expectation: Expectation,
  scope: ViewScope,
): Compatibility {
  const { item, symbols } = scope;
  const is = (...names: string[]) => names.includes(describeType(type));
  const readable = isScalar(type) && type.kind !== 'blob';
  switch (expectation) {
    case 'anything':
      return compatibility(type.kind !== 'void');
    case 'shown':
      return compatibility(isScalar(type), type.kind !== 'void');
    case 'typed':
      return compatibility(isNumber(type) || is('string', 'uuid', 'json', 'jsonarray'), readable);
    case 'string':
    case 'bool':
    case 'int':
    case 'blob':
      return compatibility(is(expectation));
    case 'word':
      return compatibility(is('string') || type.kind === 'enum');
    case 'coordinate':
      return compatibility(isNumber(type) || is('string'));
    case 'time':
      return compatibility(is('date', 'datetime'));
    case 'picture':
      return compatibility(is('string', 'blob'));
    case 'json':
      return compatibility(is('json', 'jsonarray'));
    case 'collection':
      return compatibility(type.kind === 'collection');
    case 'objects':
      return compatibility(type.kind === 'collection' && type.element.kind === 'object');
    case 'item':
      return compatibility(
        isAssignable(type, item, scope),
        isScalar(item) && readable && conversionCost(item, type, symbols) !== undefined,
      );
    case 'items':
      return compatibility(item.kind !== 'object' || sameType(type, collectionOf(item)));
    case 'invitee':
      return compatibility(is('string') || type.kind === 'object');
    case 'roles':
      return compatibility(is('DSL_ROLES[]'));
    case 'animation':
      return compatibility(is('DSL_ANIMATION'));
    case 'legend':
      return compatibility(is('MezLegendKey[]'));
    case 'destination':
      return compatibility(is('DSL_VIEWS', 'string', 'void'), true);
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
  const found = checkCompatibility(type, expectation, scope);
  if (found === 'fits') return true;
  const item = describeType(scope.item);
  const wanted = { ...expectations, item, items: `${item}[]` }[expectation];
  const code = found === 'wrong' ? 'binding-type' : 'unusual-binding-type';
  scope.report(name, code, name.text, describeType(type), wanted);
  return found === 'unusual';
}
