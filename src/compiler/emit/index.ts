/** The last phase: turns checked functions into JavaScript. */
import {
  expected,
  memberName,
  memberSlots,
  type Model,
  type Program,
  type UnitVariable,
} from '../../model/index.ts';
import type { CheckedFunction } from '../check/typed-tree.ts';
import type { Effects } from '../effects/index.ts';
import type { MissingSaves } from '../saves/index.ts';
import { type AppLayout, Emitter } from './emitter.ts';
import { emitFunction } from './functions.ts';
import { Probes } from './probes.ts';

export function programOf(
  functions: readonly CheckedFunction[],
  variables: readonly UnitVariable[],
  { objects }: Model,
  effects: Effects,
  missingSaves: MissingSaves,
  hasUpdateTriggers: boolean,
): Program {
  const directory: AppLayout = {
    functions: new Map(functions.map((each) => [each.symbol.key, each])),
    variables: new Map(variables.map((each) => [memberName(each), each.index])),
    slots: new Map(objects.map((object) => [object.name, memberSlots(object)])),
    effects,
    missingSaves,
    hasUpdateTriggers,
  };
  return programIn(directory, functions);
}

function programIn(directory: AppLayout, functions: readonly CheckedFunction[]): Program {
  return {
    probes: directory.probes?.all ?? [],
    counting() {
      const program = programIn({ ...directory, probes: new Probes() }, functions);
      // Emitting a function makes its probes, which one that is never called must have too.
      for (const index of functions.keys()) program.emit(index, 'fast', () => true);
      return program;
    },
    emit(root, form, linked) {
      const reached = new Set([expected(functions[root], 'the function to emit')]);
      for (const { summary } of reached) {
        for (const key of summary.callees) {
          const callee = expected(directory.functions.get(key), key);
          if (!linked(callee.symbol.index)) reached.add(callee);
        }
      }
      const part = [...reached];
      const emitter = new Emitter(directory, form, linked);
      let code = '';
      for (const each of part) {
        emitter.currentFunction = each.symbol.index;
        code += emitFunction(emitter, each);
      }
      const names = part.map(({ symbol }) => emitter.functionName(symbol.key));
      return {
        source: `"use strict";\n${emitter.preamble()}${code}return [${names.join(', ')}];\n`,
        functions: part.map(({ symbol }) => symbol.index),
      };
    },
  };
}
