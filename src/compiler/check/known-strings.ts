import type { LocalSymbol } from '../bind/symbols.ts';
import type { LValue, Value } from './typed-tree.ts';
import { joinedParts, literalText } from './values.ts';

/** The known pieces of a string, with unknown text between them. A constant has one piece. */
export type StringPattern = readonly string[];

const anything: StringPattern = ['', ''];

/** `s = s + s`, repeated, must not exhaust the compiler's memory. */
const maxLength = 100_000;

/** Constant propagation for strings: what is known of each local at the point being checked. */
export class KnownStrings {
  private readonly known = new Map<LocalSymbol, { pattern: StringPattern; loops: number }>();
  private assigned = new Set<LocalSymbol>();
  private loops = 0;

  assigns(target: LValue, value: Value): void {
    if (target.kind !== 'local' || target.type.kind !== 'string') return;
    const pattern = this.patternOf(value, 'every iteration');
    this.known.set(target.local, { pattern, loops: this.loops });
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

  /**
   * The pattern of a string value. A local that was set before a loop may be set again further down
   * in it, so its pattern is certain only in the first iteration.
   */
  patternOf(value: Value, holds: 'first iteration' | 'every iteration'): StringPattern {
    if (value.kind === 'present') return this.patternOf(value.operand, holds);
    if (value.kind === 'local') {
      const known = this.known.get(value.local);
      return known && (holds === 'first iteration' || known.loops === this.loops)
        ? known.pattern
        : anything;
    }
    const parts = joinedParts(value);
    if (parts) return joined(parts.map((part) => this.patternOf(part, holds)));
    const isNumber = value.kind === 'convert' && value.operand.type.kind === 'int';
    if (isNumber && value.operand.kind === 'constant' && value.operand.value !== null)
      return [String(value.operand.value)];
    const literal = literalText(value);
    return literal === undefined ? anything : [literal];
  }

  /** The value's whole text, if that is known for at least its first evaluation. */
  constant(value: Value): string | undefined {
    const pattern = this.patternOf(value, 'first iteration');
    return pattern.length === 1 ? pattern[0] : undefined;
  }
}

function joined(patterns: readonly StringPattern[]): StringPattern {
  const pieces = [''];
  let length = 0;
  for (const pattern of patterns) {
    for (const [position, piece] of pattern.entries()) {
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
