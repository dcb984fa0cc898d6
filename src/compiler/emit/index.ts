/** The last phase: turns checked functions into JavaScript. */
import type { Model, Program } from '../../model/index.ts';
import type { CheckedFunction } from '../check/checked.ts';
import type { Effects } from '../effects/index.ts';
import { Emitter, functionName } from './emitter.ts';
import { emitFunction } from './functions.ts';

export function emitProgram(
  functions: readonly CheckedFunction[],
  model: Model,
  effects: Effects,
): Program {
  const emit = (yielding: boolean) => {
    const emitter = new Emitter(model, effects, yielding);
    const code = functions.map((each) => emitFunction(emitter, each)).join('');
    const names = functions.map(({ symbol }) => functionName(symbol));
    return `"use strict";\n${emitter.preamble()}${code}return [${names.join(', ')}];\n`;
  };
  let fast: string | undefined;
  return {
    // Checking an app, or migrating it, needs no code.
    get fast() {
      return (fast ??= emit(false));
    },
    yielding: () => emit(true),
  };
}
