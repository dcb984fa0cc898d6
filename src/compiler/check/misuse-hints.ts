// Hints for a name that is spelt correctly, but is used as the wrong kind of thing.
import { type CheckedType, describeType } from '../bind/types.ts';
import type { Checker } from './checker.ts';

const write = (code: string) => `write "${code}"`;

function unitWith({ symbols }: Checker, kind: 'variables' | 'functions', name: string) {
  return [...symbols.units.values()].find((unit) => unit.name && unit[kind].has(name));
}

export function hintForVariable(checker: Checker, name: string): string | undefined {
  if (checker.function.home?.functions.has(name)) return write(`${name}()`);
  // The members of a built-in enum such as DSL_VIEWS are the names of other things too.
  const enumeration = [...checker.symbols.enums.values()].find(
    ({ members, location }) => location && members.has(name),
  );
  if (enumeration) return write(`${enumeration.name}.${name}`);
  const unit = unitWith(checker, 'variables', name);
  return unit && `the unit ${unit.name} has one: ${write(`${unit.name}:${name}`)}`;
}

export function hintForFunction(checker: Checker, name: string): string | undefined {
  const unit = unitWith(checker, 'functions', name);
  return unit && `the unit ${unit.name} has one: ${write(`${unit.name}:${name}(…)`)}`;
}

/** For `owner:member`, where a dot is meant. */
export function hintForOwner(checker: Checker, owner: string, member: string): string | undefined {
  const { locals, symbols, function: current } = checker;
  const variable = locals.inScope(owner) ?? current.home?.variables.get(owner);
  if (variable?.type.kind === 'object' && member === 'new')
    return write(`${owner} = ${describeType(variable.type)}:new()`);
  const takesDot = variable ?? symbols.enums.get(owner);
  return takesDot && write(`${owner}.${member}`);
}

/** What other languages offer and Helium spells differently, by the kind of value or the name space. */
const foreignNames = new Map(
  Object.entries({
    'collection.isEmpty': write('.length() == 0'),
    'collection.length': write('.length()'),
    'collection.size': write('.length()'),
    'collection.count': write('.length()'),
    'collection.push': write('.append(element)'),
    'collection.addAll': 'append each element in a foreach',
    'collection.contains': 'compare each element in a foreach, or select objects with .select(…)',
    'collection.sort': 'write "sortAsc" or "sortDesc"',
    'string.length': write('String:length(text)'),
    'string.equals': 'compare with "=="',
    'string.isEmpty': write('text == ""'),
    'exception.getMessage': write('.message'),
    'exception.message': 'it is an attribute: leave out "()"',
    'exception.toString': 'it is an attribute: leave out "()"',
    'jsonarray.length': 'assign it to a json[] first',
    'jsonarray.get': 'assign it to a json[] first',
    'String:contains': write('String:indexOf(text, part) != null'),
    'String:trim': write(String.raw`String:regexReplaceAll(text, "^\\s+|\\s+$", "")`),
    'String:toUpperCase': write('String:upper'),
    'String:toLowerCase': write('String:lower'),
    'String:replace': write('String:replaceAll'),
    'Integer:parseInt': write('Integer:fromString'),
    'Math:abs': 'negate the number in an if',
    'Math:min': 'compare the numbers in an if',
    'Math:max': 'compare the numbers in an if',
    'T:or': write('union'),
    'T:save': write('object.save()'),
    'T:find': write('read'),
    'T:get': write('read'),
  }),
);

/** For `Owner:name(…)`. */
export function hintForCall({ symbols }: Checker, owner: string, name: string): string | undefined {
  return foreignNames.get(`${symbols.objects.has(owner) ? 'T' : owner}:${name}`);
}

/** For `value.name`, with or without arguments. */
export function hintForMember(type: CheckedType, name: string): string | undefined {
  if (type.kind === 'rows') return 'assign the result to a collection of objects first';
  if (type.kind === 'object' && name === 'delete')
    return write(`${describeType(type)}:delete(object)`);
  return (
    foreignNames.get(`${type.kind}.${name}`) ??
    (type.kind === 'string' ? foreignNames.get(`String:${name}`) : undefined)
  );
}

/** Helium names its comparisons unevenly, so these are what people write in their place. */
const selectorMisnomers = new Map([
  ['lessOrEqual', 'lessThanOrEqual'],
  ['notLessThanOrEqual', 'notLessOrEqual'],
  ['notGreaterOrEqual', 'notGreaterOr'],
  ['notGreaterThanOrEqual', 'notGreaterOr'],
]);

export function hintForSelector(name: string): string | undefined {
  const meant = selectorMisnomers.get(name);
  return meant && `did you mean "${meant}"?`;
}
