/** Finds the loops that need no objects, only some attributes of each row. */
import type { LocalSymbol } from '../bind/symbols.ts';
import { objectIn } from '../bind/types.ts';
import { childrenOf, operandsOf } from '../check/traversal.ts';
import type { Step, Value } from '../check/typed-tree.ts';
import type { Effects } from '../effects/index.ts';

export interface Scan {
  readonly collection: Value;
  readonly object: string;
  readonly attributes: ReadonlySet<string>;
  readonly deletes: boolean;
}

/**
 * Gives undefined unless the body only reads plain attributes of the loop's variable or deletes it,
 * and does nothing else to the database.
 */
export function scanOf(
  effects: Effects,
  { collection, body }: Step & { kind: 'each' },
): Scan | undefined {
  const [source] = operandsOf(collection);
  const object = objectIn(collection.type);
  const [binding, ...rest] = body;
  if (!source || object === undefined || !effects.waits({ effect: 'reads', object }))
    return undefined;
  if (
    binding?.kind !== 'assign' ||
    binding.target.kind !== 'local' ||
    binding.value.kind !== 'local'
  )
    return undefined;
  const variable = binding.target.local;
  const scan = { collection: source, object, attributes: new Set<string>(), deletes: false };

  function allowsValue(value: Value): boolean {
    if (value.kind === 'attribute' && isLocal(value.object, variable)) {
      scan.attributes.add(value.name);
      return !['blob', 'json', 'jsonarray'].includes(value.type.kind);
    }
    if (value.kind === 'built-in' && value.key === 'T:delete') {
      scan.deletes = true;
      return value.arguments.some((argument) => isLocal(argument, variable));
    }
    if (isLocal(value, variable) || value.kind === 'relationship') return false;
    if (value.kind === 'call' && effects.of(value.callee).effect !== 'pure') return false;
    return !('need' in value && effects.waits(value.need)) && operandsOf(value).every(allowsValue);
  }

  function allowsStep(step: Step): boolean {
    const changed =
      step.kind === 'assign' && step.target.kind === 'attribute' ? step.target.owner : undefined;
    if (changed !== undefined && effects.waits({ effect: 'writes', object: changed })) return false;
    const { values, steps } = childrenOf(step);
    return values.every(allowsValue) && steps.every(allowsStep);
  }

  return rest.every(allowsStep) ? scan : undefined;
}

function isLocal(value: Value, local: LocalSymbol): boolean {
  if (value.kind === 'present') return isLocal(value.operand, local);
  return value.kind === 'local' && value.local === local;
}
