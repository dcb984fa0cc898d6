import {
  type Attribute,
  blobSuffixes,
  expected,
  type Multiplicity,
  type Relationship,
  unnamedEnd,
} from '../../model/index.ts';
import type { Directive, MemberSyntax, Name } from '../syntax/tree.ts';
import { stringArguments } from './directives.ts';
import { resolveType } from './resolve-type.ts';
import {
  attributesOf,
  declare,
  type FileScope,
  locate,
  type MemberSymbol,
  type ObjectSymbol,
  type Symbols,
} from './symbols.ts';
import { type CheckedType, describeType, isScalar, objectIn, types } from './types.ts';
import { applyValidator } from './validators.ts';

const opposites = {
  OneToOne: 'OneToOne',
  ManyToOne: 'OneToMany',
  OneToMany: 'ManyToOne',
  ManyToMany: 'ManyToMany',
} as const satisfies Record<Multiplicity, Multiplicity>;

/**
 * The multiplicity that a link has in effect when it has neither a column nor a `via`. Such a link
 * is a plain field that cannot be followed backwards, so any number of objects may point at one
 * target: two rows of a report can show the same farm.
 */
const withSharedTarget = {
  OneToOne: 'ManyToOne',
  ManyToOne: 'ManyToOne',
  OneToMany: 'ManyToMany',
  ManyToMany: 'ManyToMany',
} as const satisfies Record<Multiplicity, Multiplicity>;

export const multiplicities = Object.keys(opposites);

const isMultiplicity = ({ name }: Directive) => Object.hasOwn(opposites, name.text);

/** Binds each object's own members first, and then the inverse ends that other objects give it. */
export function bindMembers(symbols: Symbols): void {
  const farEnds: (() => void)[] = [];
  for (const object of symbols.objects.values()) {
    if (object.role !== undefined) {
      const identity = expected(symbols.objects.get('Identity'), 'Identity');
      for (const member of attributesOf(identity)) object.members.set(member.name, member);
    }
    for (const syntax of object.syntax.members) {
      const type = resolveType(syntax.type, symbols, object.file);
      const multiplicity =
        syntax.annotations.find(isMultiplicity) ?? impliedBy(syntax, type, object.file);
      const bound = multiplicity
        ? bindRelationship(object, syntax, type, multiplicity, symbols, farEnds)
        : bindAttribute(object, syntax, type, symbols);
      if (!bound) add(object, { kind: 'broken' }, syntax.name, object.file);
    }
  }
  for (const addFarEnd of farEnds) addFarEnd();
}

/** Helium's documentation declares links to one object without saying that they are relationships. */
function impliedBy(
  syntax: MemberSyntax,
  type: CheckedType,
  file: FileScope,
): Directive | undefined {
  if (type.kind !== 'object' || syntax.annotations.length > 0) return undefined;
  const { start, end } = syntax.type;
  file.report(syntax.type, 'implied-relationship', type.name, syntax.name.text);
  return { name: { text: 'ManyToOne', start, end }, arguments: [], start, end };
}

function bindAttribute(
  object: ObjectSymbol,
  syntax: MemberSyntax,
  written: CheckedType,
  symbols: Symbols,
): boolean {
  const { file } = object;
  const { name, via } = syntax;
  // A json holds an array as well, and converts to and from a jsonarray by itself.
  const type = written.kind === 'jsonarray' ? types.json : written;
  if (type.kind === 'unknown') return false;
  if (!isScalar(type)) {
    file.report(syntax.type, 'attribute-type', describeType(type), attributeHint(type, name));
    return false;
  }
  if (via) {
    file.report(via, 'invalid-relationship', 'Only a relationship takes "via"', 'remove it');
  }
  if (type.kind === 'json' && object.tracked) file.report(name, 'tracked-json', object.name);

  const restrictions = syntax.annotations.filter(
    (annotation) => annotation.name.text === 'Restrict' && !symbols.validators.has('Restrict'),
  );
  for (const annotation of restrictions) {
    if (stringArguments(annotation, 'one or more', '@Restrict("Role")', file))
      file.report(annotation, 'restricted-attribute', `${object.name}.${name.text}`);
  }
  const restricted = restrictions.length > 0;
  const addAttribute = (attribute: Attribute) =>
    add(
      object,
      { kind: 'attribute', attribute, restricted },
      { ...name, text: attribute.name },
      file,
    );
  const validations = syntax.annotations
    .filter((annotation) => !restrictions.includes(annotation))
    .flatMap((annotation) => applyValidator(annotation, type, symbols, file) ?? []);
  const origin = object.name === 'Identity' ? 'identity' : 'declared';
  if (addAttribute({ name: name.text, type, origin, validations }) && type.kind === 'blob') {
    for (const suffix of Object.values(blobSuffixes)) {
      const detail = suffix === blobSuffixes.size ? types.int : types.string;
      addAttribute({ name: name.text + suffix, type: detail, origin: 'blob', validations: [] });
    }
  }
  return true;
}

function attributeHint(type: CheckedType, name: Name): string {
  const target = objectIn(type);
  if (target === undefined) return 'use a json attribute, or a relationship to another object';
  const multiplicity = type.kind === 'collection' ? 'OneToMany' : 'ManyToOne';
  return `make it a relationship: @${multiplicity} ${target} ${name.text};`;
}

function bindRelationship(
  object: ObjectSymbol,
  syntax: MemberSyntax,
  type: CheckedType,
  annotation: Directive,
  symbols: Symbols,
  farEnds: (() => void)[],
): boolean {
  const { file } = object;
  const { name, via } = syntax;
  const multiplicity = annotation.name.text as Multiplicity;
  stringArguments(annotation, 0, `@${multiplicity}`, file);
  for (const other of syntax.annotations) {
    if (other === annotation) continue;
    const validator = symbols.validators.get(other.name.text);
    if (validator) {
      file.mention(other.name, validator);
      file.report(other, 'validator-ignored', validator.name, name.text);
      continue;
    }
    const message = `A relationship cannot take @${other.name.text} beside @${multiplicity}`;
    file.report(other, 'invalid-relationship', message, 'remove it');
  }
  const target = type.kind === 'object' ? symbols.objects.get(type.name) : undefined;
  if (!target) {
    if (type.kind !== 'unknown') {
      const hint = objectIn(type)
        ? `remove "[]": @${multiplicity} says how many there are`
        : `remove @${multiplicity} to make it an attribute`;
      const message = `A relationship cannot lead to ${describeType(type)}`;
      file.report(syntax.type, 'invalid-relationship', message, hint);
    }
    return false;
  }
  if (target.name === 'Identity') {
    const message = 'A relationship cannot lead to Identity, which stands for any role';
    file.report(syntax.type, 'invalid-relationship', message, 'name one role object');
    return false;
  }
  const near: Relationship = {
    owner: object.name,
    name: name.text,
    target: target.name,
    multiplicity,
    inverse: via?.text ?? unnamedEnd(object.name, name.text),
    origin: 'declared',
    stored: object.persistent && target.persistent,
  };
  const far: Relationship = {
    owner: near.target,
    name: near.inverse,
    target: near.owner,
    multiplicity: opposites[via || near.stored ? multiplicity : withSharedTarget[multiplicity]],
    inverse: near.name,
    origin: via ? 'via' : 'unnamed',
    stored: near.stored,
  };
  if (add(object, { kind: 'relationship', end: near }, name, file)) {
    const farName = via ?? { ...name, text: far.name };
    farEnds.push(() => add(target, { kind: 'relationship', end: far }, farName, file));
  }
  return true;
}

type Unnamed<S> = S extends MemberSymbol ? Omit<S, 'name' | 'location'> : never;

function add(
  object: ObjectSymbol,
  member: Unnamed<MemberSymbol>,
  name: Name,
  file: FileScope,
): boolean {
  const what = `a member of ${object.name}`;
  if (name.text === '_id') {
    file.report(name, 'duplicate-name', what, name.text, undefined);
    return false;
  }
  const symbol = { name: name.text, location: locate(file, name), ...member };
  return declare(object.members, symbol, { file, name, what });
}
