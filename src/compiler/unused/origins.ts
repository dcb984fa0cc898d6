/** Where the value of each variable, parameter, attribute and function of an app can come from. */
import { memberName } from '../../model/index.ts';
import type { Analysis } from '../analysis.ts';
import { type LocalSymbol, relationshipsOf } from '../bind/symbols.ts';
import { objectIn } from '../bind/types.ts';
import type { Step, Value } from '../check/typed-tree.ts';
import { unknown } from '../check/values.ts';
import { contentsOf } from './contents.ts';

/** What holds a value. One attribute of all objects of a type is one slot, as are all exceptions. */
export type Slot = LocalSymbol | `${'variable' | 'attribute' | 'result'} ${string}` | 'thrown';

/** The slot that a value reads, if it does no more than that. */
export function slotOf(value: Value): Slot | undefined {
  switch (value.kind) {
    case 'local':
      return value.local;
    case 'variable':
      return `variable ${memberName(value.variable)}`;
    case 'attribute':
      return `attribute ${value.owner}.${value.name}`;
    case 'call':
      return `result ${value.callee}`;
    default:
      return undefined;
  }
}

/**
 * All that is ever stored in each slot, in whatever order. What comes from a user, a request, a
 * file or the database is `unknown`. `entryPoints` are the functions that get such arguments.
 */
export function originsOf(
  analysis: Analysis,
  entryPoints: ReadonlySet<string>,
): Map<Slot, Value[]> {
  const { functions, symbols, views } = analysis;
  const origins = new Map<Slot, Value[]>();
  const store = (slot: Slot | undefined, value: Value = unknown) => {
    if (slot === undefined) return;
    const stored = origins.get(slot) ?? [];
    stored.push(value);
    origins.set(slot, stored);
  };
  const localsOf = new Map(functions.map(({ symbol, locals }) => [symbol.key, locals]));
  /** The objects whose attributes are also set by something else than an assignment. */
  const filled = new Set<string | undefined>();

  const traceStep = (step: Step, functionKey: string) => {
    if (step.kind === 'assign') store(slotOf(step.target), step.value);
    else if (step.kind === 'return' && step.value) store(`result ${functionKey}`, step.value);
    else if (step.kind === 'each') store(step.local);
  };
  const traceValue = (value: Value) => {
    if (value.kind === 'call') {
      const locals = localsOf.get(value.callee);
      for (const [index, argument] of value.arguments.entries()) store(locals?.[index], argument);
    } else if (value.kind === 'operation' && value.name === 'exception') {
      for (const thrown of value.arguments)
        if (thrown.type.kind !== 'exception') store('thrown', thrown);
    } else if (value.kind === 'convert') {
      filled.add(objectIn(value.type));
    } else if (value.kind === 'exchange') {
      store(slotOf(value.target));
    } else if (value.kind === 'built-in' && value.key !== 'T:new') {
      for (const argument of value.arguments)
        if (argument.kind === 'shape') filled.add(argument.object);
    }
  };

  for (const { symbol, locals, body } of functions) {
    const { steps, values } = contentsOf(body);
    for (const step of steps) traceStep(step, symbol.key);
    values.forEach(traceValue);
    if (!entryPoints.has(symbol.key)) continue;
    for (const parameter of locals.slice(0, symbol.parameters.length)) {
      store(parameter);
      if (symbol.annotations.length > 0) filled.add(objectIn(parameter.type));
    }
  }

  for (const { root, steps } of views.resolved.bindings.values()) {
    const last = steps.at(-1);
    if (last) store(`attribute ${last.object}.${last.name}`);
    else if (root.kind === 'variable') store(`variable ${memberName(root)}`);
  }

  for (const name of filled) {
    const object = symbols.objects.get(name ?? '');
    if (object) for (const { end } of relationshipsOf(object)) filled.add(end.target);
  }
  for (const { name, persistent, location, members } of symbols.objects.values()) {
    if (!persistent && location && !filled.has(name)) continue;
    for (const member of members.keys()) store(`attribute ${name}.${member}`);
  }
  return origins;
}
