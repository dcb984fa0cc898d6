import {
  type BuiltInKey,
  expected,
  memberSlots,
  type Model,
  type Operation,
} from '../../model/index.ts';
import type { FunctionSymbol, LocalSymbol } from '../bind/symbols.ts';
import type { CheckedType } from '../bind/types.ts';
import type { Need } from '../check/checked.ts';
import type { Effects } from '../effects/index.ts';

/**
 * The names that emitted code uses. None of them comes from the source, whose text reaches the
 * output only through `literal`.
 *
 *     $  the linker     x  the context     l  the current line
 *     f… functions      v… locals          k… what the linker supplies
 */
export class Emitter {
  private readonly links = new Map<string, string>();
  private readonly slots: Map<string, Map<string, number>>;

  constructor(
    model: Model,
    readonly effects: Effects,
    private readonly yielding: boolean,
  ) {
    this.slots = new Map(model.objects.map((object) => [object.name, memberSlots(object)]));
  }

  isAsync(symbol: FunctionSymbol): boolean {
    const { effect, unbounded } = this.effects.of(symbol);
    return effect !== 'pure' || (this.yielding && unbounded);
  }

  slot(object: string, member: string): number {
    return expected(this.slots.get(object)?.get(member), `${object}.${member}`);
  }

  operation(name: Operation, given: readonly string[], need?: Need): string {
    return this.call(this.link(`$.operations.${name}`), given, this.effects.waits(need));
  }

  builtIn(key: BuiltInKey, given: readonly string[], need: Need): string {
    return this.call(this.link(`$.builtIn(${literal(key)})`), given, this.effects.waits(need));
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

  /** Evaluated once, when the program loads, so that V8 can treat it as a constant. */
  private link(code: string): string {
    let name = this.links.get(code);
    if (name === undefined) this.links.set(code, (name = `k${this.links.size}`));
    return name;
  }
}

export const functionName = ({ index }: FunctionSymbol) => `f${index}`;

export const localName = ({ index }: LocalSymbol) => `v${index}`;

export function literal(value: unknown): string {
  if (typeof value === 'bigint') return `(${value.toString()}n)`;
  if (typeof value === 'number' && (value < 0 || Object.is(value, -0))) return `(-${-value})`;
  return JSON.stringify(value);
}
