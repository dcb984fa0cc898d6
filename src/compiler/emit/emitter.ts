import {
  type BuiltInKey,
  expected,
  memberName,
  type Operation,
  type ProgramForm,
} from '../../model/index.ts';
import type { LocalSymbol, VariableSymbol } from '../bind/symbols.ts';
import type { CheckedType } from '../bind/types.ts';
import type { CheckedFunction, RequiredEffect } from '../check/typed-tree.ts';
import type { Effects } from '../effects/index.ts';
import type { MissingSaves } from '../saves/index.ts';
import type { Probed, Probes } from './probes.ts';

/** Where everything in the app is. */
export interface AppLayout {
  /** By key. */
  readonly functions: ReadonlyMap<string, CheckedFunction>;
  /** Indices, by `Unit:name`. */
  readonly variables: ReadonlyMap<string, number>;
  readonly slots: ReadonlyMap<string, ReadonlyMap<string, number>>;
  readonly effects: Effects;
  readonly missingSaves: MissingSaves;
  readonly hasUpdateTriggers: boolean;
  /** Present in a program that counts. */
  readonly probes?: Probes;
}

/**
 * The names that emitted code uses. None of them comes from the source, whose text reaches the
 * output only through `literal`.
 *
 *     $  the linker     x  the context     l  the current line
 *     f… functions      v… locals          k… what the linker supplies
 */
export class Emitter {
  readonly effects: Effects;
  readonly missingSaves: MissingSaves;
  /** The index of the function that is being emitted. */
  currentFunction = 0;
  readonly hasUpdateTriggers: boolean;
  /** Inside a `try` block that a refused update may undo, the locals that it has assigned so far. */
  assignedInTry: Set<LocalSymbol> | undefined;
  private readonly links = new Map<string, string>();

  constructor(
    private readonly directory: AppLayout,
    private readonly form: ProgramForm,
    private readonly linked: (index: number) => boolean,
  ) {
    this.effects = directory.effects;
    this.missingSaves = directory.missingSaves;
    this.hasUpdateTriggers = directory.hasUpdateTriggers;
  }

  isAsync(key: string): boolean {
    const { effect, unbounded } = this.effects.of(key);
    return effect !== 'pure' || (this.form === 'yielding' && unbounded);
  }

  functionName(key: string): string {
    const { index } = expected(this.directory.functions.get(key), key).symbol;
    return this.linked(index) ? this.link(`$.linked(${index})`) : `f${index}`;
  }

  /** A unit variable is undefined until it is first used, so that starting a request costs nothing. */
  variable(symbol: VariableSymbol): string {
    return `x.variables[${expected(this.directory.variables.get(memberName(symbol)), symbol.name)}]`;
  }

  slot(object: string, member: string): number {
    return expected(this.directory.slots.get(object)?.get(member), member);
  }

  operation(name: Operation, given: readonly string[], need?: RequiredEffect): string {
    return this.runtimeCall(this.link(`$.operations.${name}`), given, need);
  }

  builtIn(key: BuiltInKey, given: readonly string[], need: RequiredEffect): string {
    return this.runtimeCall(this.link(`$.builtIn(${literal(key)})`), given, need);
  }

  conversion(from: CheckedType, to: CheckedType, operand: string): string {
    return this.call(this.link(`$.conversion(${literal(from)}, ${literal(to)})`), [operand], false);
  }

  shape(object: string): string {
    return this.link(`$.shape(${literal(object)})`);
  }

  end(object: string, relationship: string): string {
    return this.link(`$.shape(${literal(object)}).end(${literal(relationship)})`);
  }

  data(json: unknown): string {
    return this.link(literal(json));
  }

  call(callee: string, given: readonly string[], waits: boolean): string {
    const code = `${callee}(${['x', ...given].join(', ')})`;
    return waits ? `(await ${code})` : code;
  }

  /** The declarations of everything that has been linked. */
  preamble(): string {
    return [...this.links].map(([code, name]) => `const ${name} = ${code};\n`).join('');
  }

  /** The number of the line at which a node starts. A program that counts does so on the way. */
  reach(node: Probed, line: number): string {
    const probe = this.directory.probes?.positionOf(node, this.currentFunction, line);
    return probe === undefined ? String(line) : `($.probes[${probe}].count++, ${line})`;
  }

  /** Once this argument has been evaluated, the profiler charges statements to the current line. */
  atCurrentLine(argument: string): string {
    return `x.profiler.before(${this.currentFunction}, l, ${argument})`;
  }

  /** A call that may wait tells the profiler its line, and when it begins and ends. */
  private runtimeCall(callee: string, given: readonly string[], need?: RequiredEffect): string {
    if (!this.effects.waits(need)) return this.call(callee, given, false);
    const all = ['x', ...given];
    const last = this.atCurrentLine(all.pop() ?? '');
    return `x.profiler.after(await ${callee}(${[...all, last].join(', ')}))`;
  }

  /** Evaluated once, when the program loads, so that V8 can treat it as a constant. */
  private link(code: string): string {
    let name = this.links.get(code);
    if (name === undefined) this.links.set(code, (name = `k${this.links.size}`));
    return name;
  }
}

export const localName = ({ index }: LocalSymbol) => `v${index}`;

export function literal(value: unknown): string {
  if (typeof value === 'bigint') return `(${value.toString()}n)`;
  if (typeof value === 'number' && (value < 0 || Object.is(value, -0))) return `(-${-value})`;
  return JSON.stringify(value);
}
