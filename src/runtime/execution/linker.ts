import { compileFunction } from 'node:vm';
import { type BuiltInKey, builtIns, withoutOverload } from '../../model/index.ts';
import { coreImplementations } from '../built-ins/index.ts';
import type { Ports } from '../built-ins/implementations.ts';
import { conversion } from '../conversions.ts';
import type { Eventually } from '../eventually.ts';
import type { Shapes } from '../objects/shape.ts';
import { ProgramError } from '../program-error.ts';
import type { Value } from '../values/value.ts';
import type { Context } from './context.ts';
import { operations } from './operations.ts';

export type Code = (x: Context, ...given: Value[]) => Eventually<Value>;

type Implementation = (x: Context, ...given: never[]) => unknown;

/** Evaluates a program's source, and gives it what it asks of the runtime. */
export function link(source: string, shapes: Shapes, ports: Ports): Code[] {
  const available: Partial<Record<BuiltInKey, Implementation>> = {
    ...ports,
    ...coreImplementations,
  };
  const linker = {
    operations,
    conversion,
    shape: (name: string) => shapes.get(name),
    builtIn(key: BuiltInKey): Implementation {
      const implementation = available[key] ?? unavailable(key);
      if (builtIns[key].effect !== 'calls-out') return implementation;
      return (x, ...given) => {
        x.calledOut = true;
        return implementation(x, ...given);
      };
    },
  };
  const program = compileFunction(source, ['$'], { filename: 'helium:program' }) as (
    $: typeof linker,
  ) => Code[];
  return program(linker);
}

function unavailable(key: BuiltInKey): Implementation {
  return () => {
    throw new ProgramError(
      `${withoutOverload(key).replace(/^(T:|\w+\.)/, '')} is not available here yet`,
    );
  };
}
