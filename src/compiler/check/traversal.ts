/** The children of each kind of node in the typed tree. */
import type { Step, Value } from './typed-tree.ts';

export function operandsOf(value: Value): readonly Value[] {
  if ('operand' in value) return [value.operand];
  if ('left' in value) return [value.left, value.right];
  if ('arguments' in value) return value.arguments;
  switch (value.kind) {
    case 'attribute':
    case 'relationship':
    case 'id':
      return [value.object];
    case 'select':
      return [value.selector];
    case 'prepare':
      return [value.value, ...value.steps];
    case 'exchange':
      return [value.target, value.next];
    case 'concat':
      return value.parts;
    case 'list':
      return value.elements;
    case 'record':
      return Object.values(value.fields);
    case 'constant':
    case 'local':
    case 'variable':
    case 'data':
    case 'shape':
    case 'unknown':
      return [];
  }
}

/** The expressions that a statement evaluates itself, and the statements inside it. */
export function childrenOf(step: Step): { values: readonly Value[]; steps: readonly Step[] } {
  switch (step.kind) {
    case 'evaluate':
    case 'throw':
    case 'return':
      return { values: step.value ? [step.value] : [], steps: [] };
    case 'declare':
      return { values: [], steps: [] };
    case 'assign':
      return { values: [step.target, step.value], steps: [] };
    case 'if':
      return {
        values: step.branches.map(({ condition }) => condition),
        steps: [...step.branches.flatMap(({ body }) => body), ...step.otherwise],
      };
    case 'loop':
      return {
        values: step.condition ? [step.condition] : [],
        steps: [...step.body, ...step.advance],
      };
    case 'each':
      return { values: [step.collection], steps: step.body };
    case 'catch':
      return { values: [], steps: [...step.body, ...step.handler] };
    case 'finally':
      return { values: [], steps: [...step.body, ...step.cleanup] };
  }
}
