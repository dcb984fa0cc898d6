import type { LocalSymbol } from '../bind/symbols.ts';
import type { LValue, Value } from './typed-tree.ts';
import { joinedParts, literalText } from './values.ts';

/** The fixed pieces of a text, with something unknown between each two. A constant has one. */
export type StringPattern = readonly string[];

const anything: StringPattern = ['', ''];

/** `s = s + s`, repeated, must not exhaust the compiler's memory. */
const maxLength = 100_000;

/** What is known of the text in each local, at the point that the checker has reached. */
export class KnownStrings {
  private readonly known = new Map<LocalSymbol, { outline: StringPattern; loops: number }>();
  private assigned = new Set<LocalSymbol>();
  private loops = 0;

  assigns(target: LValue, value: Value): void {
    if (target.kind !== 'local' || target.type.kind !== 'string') return;
    const outline = this.outlineOf(value, 'every turn');
    this.known.set(target.local, { outline, loops: this.loops });
    this.assigned.add(target.local);
  }

  /** Checks code that may or may not run. Nothing is known afterwards of what it assigns. */
  inBranch<T>(check: () => T): T {
    const outer = this.assigned;
    this.assigned = new Set();
    const result = check();
    for (const local of this.assigned) this.known.delete(local);
    this.assigned = outer;
    return result;
  }

  inLoop<T>(check: () => T): T {
    this.loops++;
    const result = this.inBranch(check);
    this.loops--;
    return result;
  }

  /** A local that was set before a loop may be set again further down in it, for the next turn. */
  outlineOf(value: Value, holds: 'first turn' | 'every turn'): StringPattern {
    if (value.kind === 'present') return this.outlineOf(value.operand, holds);
    if (value.kind === 'local') {
      const known = this.known.get(value.local);
      return known && (holds === 'first turn' || known.loops === this.loops)
        ? known.outline
        : anything;
    }
    const parts = joinedParts(value);
    if (parts) return joined(parts.map((part) => this.outlineOf(part, holds)));
    const isNumber = value.kind === 'convert' && value.operand.type.kind === 'int';
    if (isNumber && value.operand.kind === 'constant' && value.operand.value !== null)
      return [String(value.operand.value)];
    const literal = literalText(value);
    return literal === undefined ? anything : [literal];
  }

  /** The whole text that the value has, at least when it is first worked out. */
  constant(value: Value): string | undefined {
    const outline = this.outlineOf(value, 'first turn');
    return outline.length === 1 ? outline[0] : undefined;
  }
}

function joined(outlines: readonly StringPattern[]): StringPattern {
  const pieces = [''];
  let length = 0;
  for (const outline of outlines) {
    for (const [position, piece] of outline.entries()) {
      pieces.push(position === 0 ? (pieces.pop() ?? '') + piece : piece);
      length += piece.length + 1;
      if (length > maxLength) return anything;
    }
  }
  return pieces;
}

export function mayEqual([first = '', ...others]: StringPattern, text: string): boolean {
  const last = others.pop();
  if (last === undefined) return text === first;
  if (!text.startsWith(first)) return false;
  let position = first.length;
  for (const piece of others) {
    const found = text.indexOf(piece, position);
    if (found < 0) return false;
    position = found + piece.length;
  }
  return text.slice(position).endsWith(last);
}
