import { childrenOf, operandsOf } from '../check/traversal.ts';
import type { Step, Value } from '../check/typed-tree.ts';

export const viewsEnum = 'DSL_VIEWS';

/** Every statement and every expression of a function's body, at any depth. */
export function contentsOf(body: readonly Step[]): { steps: Step[]; values: Value[] } {
  const steps = [...body];
  const values: Value[] = [];
  for (const step of steps) {
    const children = childrenOf(step);
    for (const child of children.steps) steps.push(child);
    for (const value of children.values) values.push(value);
  }
  for (const value of values) for (const operand of operandsOf(value)) values.push(operand);
  return { steps, values };
}
