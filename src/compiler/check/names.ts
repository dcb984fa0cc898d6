import { builtIns, isToMany } from '../../model/index.ts';
import { findEnum } from '../bind/resolve-type.ts';
import {
  type EnumSymbol,
  findMember,
  type LocalSymbol,
  memberNames,
  type ObjectSymbol,
  type UnitSymbol,
  type VariableSymbol,
} from '../bind/symbols.ts';
import { collectionOf, describeType, objectType, types } from '../bind/types.ts';
import { lineOf } from '../source.ts';
import type { EnumList, Expression, Member, Name, Reference } from '../syntax/tree.ts';
import type { LValue, Value } from './typed-tree.ts';
import { type Checker, requireEffect, operation, nullChecked, unitNamed } from './checker.ts';
import { hintForMember, hintForOwner, hintForVariable } from './misuse-hints.ts';
import { constant, unknown } from './values.ts';

export function lvalueOf(symbol: LocalSymbol | VariableSymbol): LValue {
  return symbol.kind === 'local'
    ? { kind: 'local', local: symbol, type: symbol.type }
    : { kind: 'variable', variable: symbol, type: symbol.type };
}

export function checkReference(checker: Checker, { owner, name }: Reference): Value {
  if (!name.text) return unknown;
  const symbol = owner ? unitVariable(checker, owner, name) : plainVariable(checker, name);
  if (!symbol) return unknown;
  checker.function.file.mention(name, symbol);
  return lvalueOf(symbol);
}

function visibleVariable({ locals, function: { home } }: Checker, name: string) {
  return locals.inScope(name) ?? home?.variables.get(name);
}

function plainVariable(checker: Checker, name: Name) {
  const { locals, report, symbols, function: current } = checker;
  const visible = visibleVariable(checker, name.text);
  if (visible) return visible;
  const unscoped = locals.elsewhere(name.text);
  if (unscoped) {
    report(
      name,
      'out-of-scope',
      name.text,
      lineOf(current.file.source, unscoped.location.span.start),
    );
    return unscoped;
  }
  const variables = current.home?.variables.keys() ?? [];
  const known = [...locals.namesInScope(), ...variables, ...symbols.enums.keys()];
  report(name, 'unknown-name', name.text, known, hintForVariable(checker, name.text));
  return undefined;
}

function unitVariable(checker: Checker, owner: Name, name: Name) {
  const unit = findUnit(checker, owner);
  const variable = unit?.variables.get(name.text);
  if (!unit && !isOwner(checker, owner.text)) reportUnknownOwner(checker, owner, name);
  else if (!variable) {
    checker.report(name, 'unknown-variable', owner.text, name.text, unit?.variables.keys() ?? []);
  }
  return variable;
}

export function findUnit(checker: Checker, name: Name): UnitSymbol | undefined {
  const unit = unitNamed(checker, name.text);
  if (unit) checker.function.file.mention(name, unit);
  return unit;
}

export function nameSpaces(): string[] {
  return [...new Set(Object.keys(builtIns).flatMap((key) => /^(\w\w+):/.exec(key)?.[1] ?? []))];
}

function owners({ symbols }: Checker): string[] {
  return [...symbols.units.keys(), ...symbols.objects.keys(), ...nameSpaces(), 'Strings'];
}

export function isOwner(checker: Checker, name: string): boolean {
  return owners(checker).includes(name);
}

export function reportUnknownOwner(checker: Checker, owner: Name, member: Name): void {
  const misuseHint = hintForOwner(checker, owner.text, member.text);
  checker.report(owner, 'unknown-unit', owner.text, owners(checker), misuseHint);
}

export function checkMember(checker: Checker, syntax: Member): Value {
  const { name } = syntax;
  const unscoped = unresolvedName(checker, syntax.receiver);
  const enumeration = unscoped && findEnum(checker.symbols, unscoped.text);
  if (enumeration) {
    checker.function.file.mention(unscoped, enumeration);
    return enumMember(checker, enumeration, name);
  }
  const owner = mistakenOwner(checker, syntax.receiver);
  if (owner && checker.symbols.units.get(owner.text)?.variables.has(name.text)) {
    reportDotForColon(checker, owner, name);
    return checkReference(checker, { ...syntax, kind: 'reference', owner });
  }
  const receiver = checker.check(syntax.receiver);
  const { type } = receiver;
  if (type.kind === 'unknown') return receiver;
  if (!name.text) return unknown;

  const subject = nullChecked(checker, receiver, syntax.receiver, `it has no ${name.text}`);
  const object = type.kind === 'object' ? checker.symbols.objects.get(type.name) : undefined;
  if (object) return objectMember(checker, object, subject, name);
  if (type.kind === 'exception' && (name.text === 'message' || name.text === 'toString')) {
    return operation(
      name.text === 'message' ? 'messageOf' : 'descriptionOf',
      [subject],
      types.string,
    );
  }
  const known = type.kind === 'exception' ? ['message', 'toString'] : [];
  checker.report(
    name,
    'unknown-attribute',
    describeType(type),
    name.text,
    known,
    hintForMember(type, name.text),
  );
  return unknown;
}

/** The name, if the expression is a bare one that no variable in scope has. */
function unresolvedName(checker: Checker, syntax: Expression): Name | undefined {
  if (syntax.kind !== 'reference' || syntax.owner) return undefined;
  return visibleVariable(checker, syntax.name.text) ? undefined : syntax.name;
}

/** The name before a dot, if it can only be that of a unit, an object or a name space. */
export function mistakenOwner(checker: Checker, syntax: Expression): Name | undefined {
  const name = unresolvedName(checker, syntax);
  return name && !checker.locals.elsewhere(name.text) && isOwner(checker, name.text)
    ? name
    : undefined;
}

export function reportDotForColon(checker: Checker, owner: Name, member: Name): void {
  checker.report(owner, 'unknown-name', owner.text, [], `write "${owner.text}:${member.text}"`);
}

export function checkEnumList(checker: Checker, { type, members }: EnumList): Value {
  const symbol = findEnum(checker.symbols, type.text);
  if (!symbol) {
    checker.report(type, 'unknown-type', type.text, checker.symbols.enums.keys());
    return unknown;
  }
  checker.function.file.mention(type, symbol);
  const elements = members.map((name) => enumMember(checker, symbol, name));
  return { kind: 'list', elements, type: collectionOf({ kind: 'enum', name: symbol.name }) };
}

function enumMember(checker: Checker, symbol: EnumSymbol, name: Name): Value {
  const member = symbol.members.get(name.text);
  if (member) checker.function.file.mention(name, member);
  else if (name.text)
    checker.report(name, 'unknown-member', symbol.name, name.text, symbol.members.keys());
  return constant(name.text, { kind: 'enum', name: symbol.name });
}

function objectMember(checker: Checker, owner: ObjectSymbol, object: Value, name: Name): Value {
  if (name.text === '_id') return { kind: 'id', object, type: types.uuid };
  const member = lookUpMember(checker, owner, name);
  switch (member?.kind) {
    case 'attribute':
      return {
        kind: 'attribute',
        object,
        owner: owner.name,
        name: name.text,
        type: member.attribute.type,
      };
    case 'relationship': {
      const { end } = member;
      const target = objectType(end.target);
      if (isToMany(end)) return { kind: 'relationship', object, end, type: collectionOf(target) };
      requireEffect(checker, { effect: 'reads', object: end.target });
      return { kind: 'relationship', object, end, type: target };
    }
    default:
      return unknown;
  }
}

export function lookUpMember(checker: Checker, owner: ObjectSymbol, name: Name) {
  const member = findMember(owner, name.text);
  if (member) checker.function.file.mention(name, member);
  else checker.report(name, 'unknown-attribute', owner.name, name.text, memberNames(owner));
  return member;
}
