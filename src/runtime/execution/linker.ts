import { compileFunction } from 'node:vm';
import {
  type BuiltInKey,
  builtIns,
  type Effect,
  expected,
  type Program,
  type ProgramForm,
  withoutOverload,
} from '../../model/index.ts';
import { conversion } from '../built-ins/conversions.ts';
import { coreImplementations } from '../built-ins/index.ts';
import { operations } from '../built-ins/operations.ts';
import type { Shapes } from '../entities/shape.ts';
import { fireUpdateTriggers } from '../lifecycle/deferred-work.ts';
import { andThen } from '../maybe-promise.ts';
import { ProgramError } from '../program-error.ts';
import type { Code, Context, Ports } from './context.ts';

type Implementation = (context: Context, ...given: never[]) => unknown;

/** Gives the code of each function, which is emitted and evaluated when it is first asked for. */
export function loader(
  program: Program,
  form: ProgramForm,
  shapes: Shapes,
  ports: Ports,
  substitutes: ReadonlyMap<number, Code> | undefined,
): (index: number) => Code {
  const loaded = new Map<number, Code | undefined>(substitutes);
  const available: Partial<Record<BuiltInKey, Implementation>> = {
    ...ports,
    ...coreImplementations,
  };
  const linker = {
    operations,
    conversion,
    probes: program.probes,
    linked: (index: number) => expected(loaded.get(index), 'the code of a function'),
    shape: (name: string) => shapes.get(name),
    builtIn(key: BuiltInKey): Implementation {
      const implementation = available[key] ?? unavailable(key);
      return key in ports ? asPort(builtIns[key].effect, implementation) : implementation;
    },
  };
  return (index) => {
    if (!loaded.has(index)) {
      const { source, functions } = program.emit(index, form, (callee) => loaded.has(callee));
      const evaluate = compileFunction(source, ['$'], { filename: 'helium:program' });
      const codes = (evaluate as ($: typeof linker) => Code[])(linker);
      functions.forEach((each, position) => loaded.set(each, codes[position]));
    }
    return linker.linked(index);
  };
}

/** A message or a call cannot be undone alone, so a `try` block's triggers are run before it. */
function asPort(effect: Effect, implementation: Implementation): Implementation {
  if (effect !== 'writes' && effect !== 'calls-out') return implementation;
  return (context, ...given) =>
    andThen(context.openTries > 0 ? fireUpdateTriggers(context) : undefined, () => {
      if (effect === 'calls-out') context.willCallOut();
      // A port waits for things that the session does not see, so the whole call is timed.
      const { profiler } = context;
      return profiler.measure(profiler.current, () => implementation(context, ...given));
    });
}

function unavailable(key: BuiltInKey): Implementation {
  return () => {
    throw new ProgramError(
      `${withoutOverload(key).replace(/^(T:|\w+\.)/, '')} is not available here yet`,
    );
  };
}
