/** Turns a pattern's tree into a graph of instructions for the machine. */
import { createLookup, type CharacterSet, type Folding, type Lookup } from './character-set.ts';
import { canBeEmpty, contains, type Node, type Pattern, type Repeat } from './tree.ts';

export type Instruction =
  | { readonly op: 'accept' }
  | { readonly op: 'start' | 'end' | 'previousMatch'; readonly next: Instruction }
  | { readonly op: 'mark'; readonly register: number; readonly next: Instruction }
  | Read
  | Fork
  | Capture
  | Progress
  | BackReference
  | Call;

export interface Read {
  readonly op: 'read' | 'readBack';
  readonly lookup: Lookup;
  readonly next: Instruction;
}

/** Tries `next`, and if that fails, `otherwise`. */
export interface Fork {
  readonly op: 'fork';
  readonly id: number;
  /** The register that holds the start of the enclosing loop's iteration, if that can be empty. */
  readonly iterationStart: number | undefined;
  next: Instruction;
  otherwise: Instruction;
}

/** Sets a group to the text between a marked position and this one. */
interface Capture {
  readonly op: 'capture';
  readonly group: number;
  readonly register: number;
  readonly next: Instruction;
}

/** Leaves a loop after an iteration that consumed nothing, as Java does. */
interface Progress {
  readonly op: 'progress';
  readonly register: number;
  readonly next: Instruction;
  readonly exit: Instruction;
}

export interface BackReference {
  readonly op: 'backReference';
  readonly group: number;
  readonly folding: Folding;
  readonly next: Instruction;
}

/** Runs a body to its first match, and never goes back into it. */
interface Call {
  readonly op: 'atomic' | 'look' | 'lookNot';
  readonly body: Instruction;
  readonly next: Instruction;
}

export interface Program {
  readonly entry: Instruction;
  readonly forks: readonly Fork[];
  /** Group n spans registers 2n and 2n + 1. Marked positions come after the groups. */
  readonly registerCount: number;
  /** Whether a fork that has failed at a position is sure to fail there again. */
  readonly failuresRepeat: boolean;
}

interface CompileContext {
  readonly backwards: boolean;
  readonly iterationStart?: number;
}

const accept: Instruction = { op: 'accept' };

export function compileProgram({ root, groupCount }: Pattern): Program {
  const forks: Fork[] = [];
  const lookups = new Map<CharacterSet, Lookup>();
  const marks = new Map<Node, number>();
  const firstMark = 2 * (groupCount + 1);

  /** The copies of a counted repeat run one after another, so they can share a register. */
  function registerOf(node: Node): number {
    const register = marks.get(node) ?? firstMark + marks.size;
    marks.set(node, register);
    return register;
  }

  function fork(
    next: Instruction,
    otherwise: Instruction,
    { iterationStart }: CompileContext,
  ): Fork {
    const instruction: Fork = { op: 'fork', id: forks.length, iterationStart, next, otherwise };
    forks.push(instruction);
    return instruction;
  }

  function compile(node: Node, next: Instruction, context: CompileContext): Instruction {
    switch (node.kind) {
      case 'character': {
        const lookup = lookups.get(node.set) ?? createLookup(node.set);
        lookups.set(node.set, lookup);
        return { op: context.backwards ? 'readBack' : 'read', lookup, next };
      }
      case 'sequence': {
        const lastFirst = context.backwards ? node.items : node.items.toReversed();
        return lastFirst.reduce((rest, item) => compile(item, rest, context), next);
      }
      case 'choice':
        return node.items
          .map((item) => compile(item, next, context))
          .reduceRight((others, option) => fork(option, others, context));
      case 'repeat':
        return compileRepeat(node, next, context);
      case 'capture': {
        const register = registerOf(node);
        const close: Instruction = { op: 'capture', group: node.group, register, next };
        return { op: 'mark', register, next: compile(node.body, close, context) };
      }
      case 'atomic':
        return { op: 'atomic', body: compile(node.body, accept, { backwards: false }), next };
      case 'look': {
        const body = compile(node.body, accept, { backwards: node.behind });
        return { op: node.negated ? 'lookNot' : 'look', body, next };
      }
      case 'backReference':
        // A group that does not exist is never set, and neither is group 0 during a match.
        return {
          op: 'backReference',
          group: node.group <= groupCount ? node.group : 0,
          folding: node.folding,
          next,
        };
      case 'anchor':
        return { op: node.at, next };
    }
  }

  function compileRepeat(node: Repeat, exit: Instruction, context: CompileContext): Instruction {
    const { body, min, max, lazy } = node;
    const register = canBeEmpty(body) ? registerOf(node) : undefined;
    const iteration = (next: Instruction): Instruction => {
      if (register === undefined) return compile(body, next, context);
      const check: Instruction = { op: 'progress', register, next, exit };
      const inside: CompileContext = { backwards: context.backwards, iterationStart: register };
      return { op: 'mark', register, next: compile(body, check, inside) };
    };
    let entry = exit;
    for (let left = max === Infinity ? 1 : max - min; left > 0; left--) {
      const optional = fork(exit, exit, context);
      optional[lazy ? 'otherwise' : 'next'] = iteration(max === Infinity ? optional : entry);
      entry = optional;
    }
    for (let left = min; left > 0; left--) entry = compile(body, entry, context);
    return entry;
  }

  const entry = compile(root, accept, { backwards: false });
  const failuresRepeat = !contains(
    root,
    (node) =>
      node.kind === 'backReference' || (node.kind === 'anchor' && node.at === 'previousMatch'),
  );
  return { entry, forks, registerCount: firstMark + marks.size, failuresRepeat };
}
