/** Reads, from the code that builds a selector, the conditions that an index could answer. */
import type { Value } from '../check/typed-tree.ts';
import { literalText } from '../check/values.ts';

export type Condition =
  /** A `list` is equality with any of several values. */
  | { readonly kind: 'equal' | 'list' | 'range'; readonly member: string; readonly as?: string }
  | { readonly kind: 'union'; readonly branches: readonly (readonly Condition[])[] };

/** Conditions that all hold of a matching object. Negations and tests for null are left out. */
export function conditionsOf(selector: Value | undefined): Condition[] {
  if (selector?.kind === 'operation' && selector.name === 'partnerIs')
    return [{ kind: 'equal', member: literalText(selector.arguments[0]) ?? '' }];
  if (selector?.kind !== 'record') return [];
  const { kind, operands, attribute, relationship, operator, position, ids, type } =
    selector.fields;
  const parts = operands?.kind === 'list' ? operands.elements : [];
  const member = literalText(attribute ?? relationship) ?? '';
  switch (literalText(kind)) {
    case 'and':
      return parts.flatMap(conditionsOf);
    case 'or':
      return [{ kind: 'union', branches: parts.map(conditionsOf) }];
    case 'compare':
      return [
        { kind: literalText(operator) === '=' ? 'equal' : 'range', member, as: kindOf(type) },
      ];
    case 'in':
      return [{ kind: 'list', member, as: kindOf(type) }];
    case 'text':
      return literalText(position) === 'start' ? [{ kind: 'range', member }] : [];
    case 'related':
      if (ids?.kind !== 'operation') return [];
      return [{ kind: ids.name === 'idsOfObject' ? 'equal' : 'list', member }];
    default:
      return [];
  }
}

/** The kind of type in which a comparison is made. */
function kindOf(type: Value | undefined): string | undefined {
  return type?.kind === 'data' ? (type.json as { kind: string }).kind : undefined;
}
