import type { ScalarType, Selector } from '../../../model/index.ts';
import type { Selection } from '../../entities/collection.ts';
import type { Shape } from '../../entities/shape.ts';

/** A selection is plain data, but for the numbers that JSON cannot write. */
export function writeSelection(selection: Selection): string {
  return JSON.stringify(selection, (_, value: unknown) => {
    if (typeof value === 'bigint') return { bigint: String(value) };
    return typeof value === 'number' && !Number.isFinite(value)
      ? { decimal: String(value) }
      : value;
  });
}

/** Gives nothing if the selector no longer suits the model: without a part, it might match more. */
export function readSelection(text: string, shape: Shape): Selection | undefined {
  const { selector, order } = JSON.parse(text, (_, value: unknown) => {
    if (typeof value !== 'object' || value === null) return value;
    if ('bigint' in value) return BigInt(value.bigint as string);
    return 'decimal' in value ? Number(value.decimal) : value;
  }) as Selection;
  if (!shape.persistent || !suits(selector, shape)) return undefined;
  const sortable = order.filter(({ attribute }) => kindOf(shape, attribute) !== undefined);
  return { kind: 'selection', selector, order: sortable };
}

function kindOf(shape: Shape, attribute: string): ScalarType['kind'] | undefined {
  return attribute === '_id' ? 'uuid' : shape.findField(attribute)?.type.kind;
}

const numbers: readonly unknown[] = ['int', 'bigint', 'decimal'];

function suits(selector: Selector, shape: Shape): boolean {
  switch (selector.kind) {
    case 'and':
    case 'or':
      return selector.operands.every((operand) => suits(operand, shape));
    case 'not':
      return suits(selector.operand, shape);
    case 'through': {
      const end = shape.findEnd(selector.relationship);
      return !!end && end.stored && !end.toMany && suits(selector.operand, end.target);
    }
    case 'related':
      return shape.findEnd(selector.relationship)?.stored ?? false;
    case 'empty':
      return kindOf(shape, selector.attribute) !== undefined;
    case 'text':
      return ['string', 'enum'].includes(kindOf(shape, selector.attribute) ?? '');
    case 'compare':
    case 'in': {
      const kinds = [kindOf(shape, selector.attribute), selector.type.kind];
      return kinds[0] === kinds[1] || kinds.every((kind) => numbers.includes(kind));
    }
  }
}
