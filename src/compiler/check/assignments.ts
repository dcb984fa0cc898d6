import { types } from '../bind/types.ts';
import type { Span } from '../source.ts';
import type { Expression, Increment } from '../syntax/tree.ts';
import type { Step, LValue, Value } from './typed-tree.ts';
import { type Checker, requireEffect } from './checker.ts';
import { convert } from './conversions.ts';
import { lvalueOf } from './names.ts';
import { arithmetic } from './operators.ts';
import { constant, unknown } from './values.ts';

export function assign(
  checker: Checker,
  target: LValue,
  value: Value,
  span: Span,
  line: number,
): Step {
  checker.linter.assigns(target, value, span);
  checker.knownStrings.assigns(target, value);
  const step: Step = { kind: 'assign', target, value, line };
  if (target.kind === 'relationship') {
    if (target.end.stored) checker.summary.links.set(step, span);
    requireEffect(checker, { effect: 'writes', object: target.end.target });
  } else if (target.kind === 'attribute' && checker.symbols.objects.get(target.owner)?.persistent) {
    requireEffect(checker, { effect: 'writes' });
  }
  return step;
}

export function checkTarget(checker: Checker, syntax: Expression): LValue | undefined {
  const target = checker.check(syntax);
  switch (target.kind) {
    case 'local':
    case 'variable':
    case 'relationship':
      return target;
    case 'attribute': {
      const member = checker.symbols.objects.get(target.owner)?.members.get(target.name);
      if (member?.kind !== 'attribute' || member.attribute.origin !== 'identity') return target;
      checker.report(syntax, 'not-assignable', `The read-only attribute ${target.name}`);
      return undefined;
    }
    default:
      if (target.type.kind !== 'unknown') {
        checker.report(syntax, 'not-assignable', target.kind === 'id' ? '_id' : 'This expression');
      }
      return undefined;
  }
}

const isLocal = (value: Value): boolean =>
  value.kind === 'present' ? isLocal(value.operand) : value.kind === 'local';

export function checkIncrement(checker: Checker, syntax: Increment, line: number): Step[] {
  let target = checkTarget(checker, syntax.target);
  if (!target) return [];
  const steps: Step[] = [];
  if (target.kind === 'attribute' && !isLocal(target.object)) {
    // The object is both read and written, but must be worked out only once.
    const object = lvalueOf(checker.locals.temporary(target.object.type));
    steps.push({ kind: 'assign', target: object, value: target.object, line });
    target = { ...target, object };
  }
  const next = nextValue(checker, target, syntax);
  return [...steps, assign(checker, target, next, syntax.target, line)];
}

/**
 * As in Helium, only a variable can change in the middle of an expression. So an expression changes
 * no object except through a call, which the analyses of effects, saves and scans rely on.
 */
export function checkIncrementValue(checker: Checker, syntax: Increment): Value {
  const target = checkTarget(checker, syntax.target);
  if (!target) return unknown;
  if (target.kind !== 'local' && target.kind !== 'variable') {
    const construct = `"${syntax.operator}" on an attribute inside an expression`;
    checker.report(syntax, 'not-helium', construct, 'give it a statement of its own');
    return unknown;
  }
  const next = nextValue(checker, target, syntax);
  checker.linter.assigns(target, next, syntax);
  const previous = checker.locals.temporary(target.type);
  return { kind: 'exchange', target, next, previous, type: target.type };
}

function nextValue(checker: Checker, target: LValue, syntax: Increment): Value {
  const span = syntax.target;
  const one = { value: constant(1, types.int), span };
  const operator = syntax.operator === '++' ? '+' : '-';
  const sum = arithmetic(checker, operator, { value: target, span }, one);
  return convert(checker, sum, target.type, span);
}
