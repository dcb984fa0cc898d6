// Hints for a name that is spelt rightly, but used as something that it is not.
import { type CheckedType, describeType } from '../bind/types.ts';
import type { Checker } from './checker.ts';

const write = (code: string) => `write "${code}"`;

function unitWith({ symbols }: Checker, kind: 'variables' | 'functions', name: string) {
  return [...symbols.units.values()].find((unit) => unit.name && unit[kind].has(name));
}

export function mixUpOfVariable(checker: Checker, name: string): string | undefined {
  if (checker.function.home?.functions.has(name)) return write(`${name}()`);
  // The members of a built-in enum such as DSL_VIEWS are the names of other things too.
  const enumeration = [...checker.symbols.enums.values()].find(
    ({ members, location }) => location && members.has(name),
  );
  if (enumeration) return write(`${enumeration.name}.${name}`);
  const unit = unitWith(checker, 'variables', name);
  return unit && `the unit ${unit.name} has one: ${write(`${unit.name}:${name}`)}`;
}

export function mixUpOfFunction(checker: Checker, name: string): string | undefined {
  const unit = unitWith(checker, 'functions', name);
  return unit && `the unit ${unit.name} has one: ${write(`${unit.name}:${name}(…)`)}`;
}

/** For `owner:member`, where a dot is meant. */
export function mixUpOfOwner(checker: Checker, owner: string, member: string): string | undefined {
  const { locals, symbols, function: current } = checker;
  const variable = locals.inScope(owner) ?? current.home?.variables.get(owner);
  if (variable?.type.kind === 'object' && member === 'new')
    return write(`${owner} = ${describeType(variable.type)}:new()`);
  const takesDot = variable ?? symbols.enums.get(owner);
  return takesDot && write(`${owner}.${member}`);
}

/** For what other languages offer on a value of the type, and Helium spells differently. */
export function mixUpOfMember(type: CheckedType, name: string): string | undefined {
  switch (type.kind) {
    case 'collection':
      if (name === 'isEmpty') return write('.length() == 0');
      return ['length', 'size', 'count'].includes(name) ? write('.length()') : undefined;
    case 'string':
      return name === 'length' ? write('String:length(text)') : undefined;
    case 'object':
      return name === 'delete' ? write(`${describeType(type)}:delete(object)`) : undefined;
    case 'exception':
      return name === 'getMessage' ? write('.message') : undefined;
    case 'rows':
      return 'assign the result to a collection of objects first';
    default:
      return undefined;
  }
}
