import type { Attribute, Purpose, Relationship, RoleAccess, Rule } from '../../model/index.ts';
import type { Report } from '../diagnostics/index.ts';
import type { Location, SourceFile, Span } from '../source.ts';
import type { Block, Directive, Name, ObjectSyntax } from '../syntax/tree.ts';
import type { CheckedType } from './types.ts';

interface Declared<Kind extends string> {
  readonly kind: Kind;
  readonly name: string;
  /** Where its name is declared. Absent for what is built in. */
  readonly location: Location | undefined;
}

export interface EnumSymbol extends Declared<'enum'> {
  readonly members: ReadonlyMap<string, EnumMemberSymbol>;
}

export type EnumMemberSymbol = Declared<'enum-member'>;

export interface ValidatorSymbol extends Declared<'validator'> {
  readonly rules: readonly Rule[];
}

export interface ObjectSymbol extends Declared<'object'> {
  readonly syntax: ObjectSyntax;
  readonly file: FileScope;
  readonly persistent: boolean;
  readonly tracked: boolean;
  readonly role: string | undefined;
  readonly rolesAllowed: RoleAccess[];
  /** In the model's order. */
  readonly members: Map<string, MemberSymbol>;
  readonly triggers: Map<string, FunctionSymbol>;
}

export interface AttributeSymbol extends Declared<'attribute'> {
  readonly attribute: Attribute;
  /** Whether it has `@Restrict`, which keeps it out of every widget. */
  readonly restricted: boolean;
}

export interface RelationshipSymbol extends Declared<'relationship'> {
  readonly end: Relationship;
}

/** A `broken` member has an error in its declaration, so its uses are not reported again. */
export type MemberSymbol = AttributeSymbol | RelationshipSymbol | Declared<'broken'>;

export interface UnitSymbol extends Declared<'unit'> {
  readonly variables: Map<string, VariableSymbol>;
  readonly functions: Map<string, FunctionSymbol>;
}

export interface VariableSymbol extends Declared<'variable'> {
  readonly index: number;
  readonly unit: string;
  readonly type: CheckedType;
}

export interface FunctionSymbol extends Declared<'function'> {
  readonly location: Location;
  readonly index: number;
  /** Identifies it across compilations, whereas its index may change. */
  readonly key: string;
  /** The unit or, for a trigger or a restriction, the object. */
  readonly unit: string;
  /** Where its unqualified names are looked up. */
  readonly home: UnitSymbol | undefined;
  readonly file: FileScope;
  readonly annotations: readonly Directive[];
  readonly parameters: readonly { readonly name: Name; readonly type: CheckedType }[];
  readonly returns: CheckedType;
  readonly body: Block;
  readonly hasSyntaxErrors: boolean;
}

export interface LocalSymbol extends Declared<'local'> {
  readonly location: Location;
  readonly index: number;
  readonly type: CheckedType;
}

/** A symbol that is written as a string literal, and is identified by its name alone. */
export type TextSymbol = Declared<'role' | 'translation'>;

export type AnySymbol =
  | TextSymbol
  | EnumSymbol
  | EnumMemberSymbol
  | ValidatorSymbol
  | ObjectSymbol
  | MemberSymbol
  | UnitSymbol
  | VariableSymbol
  | FunctionSymbol
  | LocalSymbol;

/** A source file, with the callbacks through which every phase reports on it. */
export interface FileScope {
  readonly source: SourceFile;
  readonly builtIn: boolean;
  readonly report: Report;
  /** Notes that a span names a symbol, be it a declaration or a use. Editors listen to this. */
  readonly mention: (span: Span, symbol: AnySymbol) => void;
}

/** Everything that an app declares. Objects and enums share a name space; the rest have their own. */
export interface Symbols {
  readonly objects: Map<string, ObjectSymbol>;
  readonly enums: Map<string, EnumSymbol>;
  readonly validators: Map<string, ValidatorSymbol>;
  /** By the name in `@Role`. */
  readonly roles: Map<string, ObjectSymbol>;
  readonly units: Map<string, UnitSymbol>;
  readonly functions: FunctionSymbol[];
  readonly variables: VariableSymbol[];
  readonly purposes: { readonly function: FunctionSymbol; readonly purpose: Purpose }[];
}

export function locate(file: FileScope, { start, end }: Span): Location | undefined {
  return file.builtIn ? undefined : { source: file.source, span: { start, end } };
}

/** Notes that a string literal holds the name of a role or a translation key. */
export function mentionText(
  file: FileScope,
  literal: Span,
  kind: TextSymbol['kind'],
  name: string,
): void {
  const span = { start: literal.start + 1, end: literal.end - 1 };
  file.mention(span, { kind, name, location: undefined });
}

/** Enters a symbol under its name, unless the name is missing or taken. */
export function declare<S extends AnySymbol>(
  table: Map<string, S>,
  symbol: S,
  { file, name, what }: { file: FileScope; name: Span; what: string },
): boolean {
  if (!symbol.name) return false;
  const first = table.get(symbol.name);
  if (first) {
    file.report(name, 'duplicate-name', what, symbol.name, first.location);
    return false;
  }
  table.set(symbol.name, symbol);
  file.mention(name, symbol);
  return true;
}

export function attributesOf(object: ObjectSymbol): AttributeSymbol[] {
  return [...object.members.values()].filter((member) => member.kind === 'attribute');
}

export function relationshipsOf(object: ObjectSymbol): RelationshipSymbol[] {
  return [...object.members.values()].filter((member) => member.kind === 'relationship');
}

/** A member that programs can name. */
export function findMember(object: ObjectSymbol, name: string): MemberSymbol | undefined {
  const member = object.members.get(name);
  return member?.kind === 'relationship' && member.end.origin === 'unnamed' ? undefined : member;
}

export function memberNames(object: ObjectSymbol): string[] {
  return ['_id', ...[...object.members.keys()].filter((name) => findMember(object, name))];
}
