/** Follows a placeholder's path through the model. */
import { isToMany, type Placeholder } from '../../model/index.ts';
import { findMember, memberNames, type Symbols } from '../bind/symbols.ts';
import { type CheckedType, describeType, objectType, types } from '../bind/types.ts';
import { didYouMean } from '../diagnostics/spelling.ts';

export type Resolution =
  /** `loads` is the first object on the way that may have to be read from the database. */
  | { readonly fills: true; readonly loads?: string | undefined }
  | { readonly fills: false; readonly hint?: string | undefined };

const unresolved = (hint: string | undefined): Resolution => ({ fills: false, hint });

/**
 * `variable` is what the placeholder's name resolves to, and `known` the names to suggest if it is
 * misspelt.
 */
export function resolvePlaceholder(
  { objects }: Symbols,
  placeholder: Placeholder,
  variable: { readonly type: CheckedType } | undefined,
  known: Iterable<string> = [],
): Resolution {
  if (!variable) return unresolved(didYouMean(placeholder.variable, known));
  const { path } = placeholder;
  let { type } = variable;
  let loads: string | undefined;
  for (const [position, name] of path.entries()) {
    const isLast = position === path.length - 1;
    if (type.kind === 'unknown' || (type.kind === 'exception' && isLast)) break;
    const object = type.kind === 'object' ? objects.get(type.name) : undefined;
    if (!object) return unresolved(`a value of type ${describeType(type)} has no ${name}`);
    const member = findMember(object, name);
    if (member?.kind === 'relationship') {
      const { end } = member;
      if (isToMany(end))
        return unresolved(
          `${object.name}.${name} leads to many objects, and a message shows one value`,
        );
      if (isLast) return unresolved(`add the attribute of ${end.target} that is to be shown`);
      // An Identity is a role object underneath.
      if (end.target === 'Identity' || objects.get(end.target)?.persistent) loads ??= end.target;
      type = objectType(end.target);
    } else if (member) {
      type = member.kind === 'attribute' ? member.attribute.type : types.unknown;
    } else if (name === '_id') {
      type = types.uuid;
    } else {
      return unresolved(didYouMean(name, memberNames(object)) ?? `${object.name} has no ${name}`);
    }
  }
  return { fills: true, loads };
}
