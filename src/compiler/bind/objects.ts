import { isPrimitive, roleMember } from '../../model/index.ts';
import type { Directive, ObjectSyntax } from '../syntax/tree.ts';
import { findAnnotation, stringArguments } from './directives.ts';
import {
  declare,
  type FileScope,
  locate,
  mentionText,
  type ObjectSymbol,
  type Symbols,
} from './symbols.ts';

const implyingPersistence = ['Role', 'RolesAllowed', 'Restrict'];
export const objectAnnotations = ['Role', 'RolesAllowed', 'NotTracked', 'Restrict'];

/** Declares the object's name and role. Its members wait until every type has a name. */
export function declareObject(syntax: ObjectSyntax, symbols: Symbols, file: FileScope): void {
  const { name } = syntax;
  for (const annotation of syntax.annotations) {
    const { text } = annotation.name;
    if (text === 'NotTracked') stringArguments(annotation, 0, '@NotTracked', file);
    else if (text && !objectAnnotations.includes(text)) {
      file.report(annotation.name, 'unknown-annotation', text, 'an object', objectAnnotations);
    }
  }
  const sameName = symbols.enums.get(name.text);
  if (sameName || isPrimitive(name.text)) {
    file.report(name, 'duplicate-name', 'a type', name.text, sameName?.location);
    return;
  }
  const role = findAnnotation(syntax, 'Role');
  const persistent =
    syntax.persistent || implyingPersistence.some((each) => findAnnotation(syntax, each));
  const object: ObjectSymbol = {
    kind: 'object',
    name: name.text,
    location: locate(file, name),
    syntax,
    file,
    persistent,
    tracked: persistent && !findAnnotation(syntax, 'NotTracked'),
    role: role && stringArguments(role, 1, '@Role("Name")', file)?.[0],
    rolesAllowed: [],
    members: new Map(),
    triggers: new Map(),
  };
  if (!declare(symbols.objects, object, { file, name, what: 'an object' })) return;
  if (role && object.role !== undefined) {
    const member = roleMember(object.role);
    const first = symbols.roles.get(object.role);
    const alike = [...symbols.roles.keys()].find((other) => roleMember(other) === member);
    if (first) file.report(role, 'duplicate-name', 'a role', object.role, first.location);
    else {
      if (alike !== undefined) file.report(role, 'ambiguous-role', object.role, alike, member);
      symbols.roles.set(object.role, object);
    }
    mentionText(file, role.arguments[0] ?? role, 'role', object.role);
  }
}

export function bindRolesAllowed(object: ObjectSymbol, symbols: Symbols): void {
  const { file } = object;
  const example = '@RolesAllowed("Role", "r") or @RolesAllowed("Role", "rw")';
  for (const annotation of object.syntax.annotations) {
    if (annotation.name.text !== 'RolesAllowed') continue;
    const [role, access] = stringArguments(annotation, 2, example, file) ?? [];
    if (role === undefined || !checkRole(role, annotation, symbols, file)) continue;
    if (access === 'r' || access === 'rw') object.rolesAllowed.push({ role, access });
    else file.report(annotation, 'annotation-arguments', 'RolesAllowed', example);
  }
}

/** For an annotation whose first argument names a role. */
export function checkRole(
  role: string,
  annotation: Directive,
  { roles }: Symbols,
  file: FileScope,
): boolean {
  const literal = annotation.arguments[0] ?? annotation;
  if (roles.has(role)) mentionText(file, literal, 'role', role);
  else file.report(literal, 'unknown-role', role, roles.keys());
  return roles.has(role);
}
