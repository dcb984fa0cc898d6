/** Finds the loops that are done with each object when its turn ends, and so need not keep it. */
import type { LocalSymbol } from '../bind/symbols.ts';
import { objectIn } from '../bind/types.ts';
import { childrenOf, operandsOf } from '../check/traversal.ts';
import type { Step, Value } from '../check/typed-tree.ts';
import type { Effects } from '../effects/index.ts';

export interface Scan {
  readonly collection: Value;
  readonly object: string;
  /** The attributes that the body reads or assigns, and those that it assigns. */
  readonly used: ReadonlySet<string>;
  readonly assigned: ReadonlySet<string>;
  readonly saves: boolean;
  readonly deletes: boolean;
}

/**
 * Gives undefined unless the body only reads and assigns plain attributes of the loop's variable,
 * saves it or deletes it, and does nothing else to the database.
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
  const [used, assigned] = [new Set<string>(), new Set<string>()];
  const scan = { collection: source, object, used, assigned, saves: false, deletes: false };

  function allowsValue(value: Value): boolean {
    if (value.kind === 'attribute' && isLocal(value.object, variable)) {
      used.add(value.name);
      return !['blob', 'json', 'jsonarray'].includes(value.type.kind);
    }
    if (value.kind === 'built-in' && (value.key === 'T:delete' || value.key === 'object.save')) {
      scan[value.key === 'T:delete' ? 'deletes' : 'saves'] = true;
      return value.arguments.some((argument) => isLocal(argument, variable));
    }
    if (isLocal(value, variable) || value.kind === 'relationship') return false;
    if (value.kind === 'call' && effects.of(value.callee).effect !== 'pure') return false;
    return !('need' in value && effects.waits(value.need)) && operandsOf(value).every(allowsValue);
  }

  function allowsStep(step: Step): boolean {
    if (step.kind === 'assign' && step.target.kind === 'attribute') {
      const { object: target, owner, name } = step.target;
      if (isLocal(target, variable)) assigned.add(name);
      else if (effects.waits({ effect: 'writes', object: owner })) return false;
    }
    const { values, steps } = childrenOf(step);
    return values.every(allowsValue) && steps.every(allowsStep);
  }

  return rest.every(allowsStep) ? scan : undefined;
}

function isLocal(value: Value, local: LocalSymbol): boolean {
  if (value.kind === 'present') return isLocal(value.operand, local);
  return value.kind === 'local' && value.local === local;
}
