import type { StringPattern } from '../check/known-strings.ts';
import type { Value } from '../check/typed-tree.ts';
import { joinedParts } from '../check/values.ts';
import { type Slot, slotOf } from './origins.ts';

const anything: StringPattern = ['', ''];
/** In a longer text, null shows as one of these. */
const nothing: readonly StringPattern[] = [[''], ['null']];

/** Past any of these, a value is taken to be any text. That can hide a finding, but not cause one. */
const limits = { patterns: 1000, length: 1000, depth: 100 };

export const isAnything = (pattern: StringPattern) =>
  pattern.length > 1 && pattern.every((piece) => piece === '');

/** Patterns that cover every text that a string can hold, or every name that an enum value can have. */
export class PossibleTexts {
  private readonly known = new Map<Slot, readonly StringPattern[]>();
  private depth = 0;

  constructor(private readonly origins: ReadonlyMap<Slot, readonly Value[]>) {}

  inSlot(slot: Slot): readonly StringPattern[] {
    const known = this.known.get(slot);
    if (known) return known;
    // This is what a slot finds if its value depends on itself.
    this.known.set(slot, [anything]);
    const stored = this.origins.get(slot) ?? [];
    const patterns = distinct([...nothing, ...stored.flatMap((value) => this.of(value))]);
    this.known.set(slot, patterns);
    return patterns;
  }

  of(value: Value): readonly StringPattern[] {
    if (this.depth === limits.depth) return [anything];
    this.depth++;
    const patterns = this.evaluate(value);
    this.depth--;
    return patterns;
  }

  private evaluate(value: Value): readonly StringPattern[] {
    if (value.kind === 'constant') {
      if (value.value === null) return nothing;
      return typeof value.value === 'string' ? [[value.value]] : [anything];
    }
    if (value.kind === 'present') return this.of(value.operand);
    if (value.kind === 'operation' && value.name === 'messageOf') return this.inSlot('thrown');
    const slot = slotOf(value);
    if (slot !== undefined) return this.inSlot(slot);

    // A number or an enum member is written in the user's language, so only strings are followed.
    const parts = joinedParts(value)?.map((part) =>
      part.type.kind === 'string' ? this.of(part) : [anything],
    );
    return parts?.reduce(joined, [['']]) ?? [anything];
  }
}

function joined(starts: readonly StringPattern[], ends: readonly StringPattern[]): StringPattern[] {
  const followers = starts.length * ends.length > limits.patterns ? [anything] : ends;
  return distinct(
    starts.flatMap((start) =>
      followers.map(([first = '', ...rest]) => [
        ...start.slice(0, -1),
        (start.at(-1) ?? '') + first,
        ...rest,
      ]),
    ),
  );
}

function distinct(patterns: readonly StringPattern[]): StringPattern[] {
  const byText = new Map(patterns.map((pattern) => [JSON.stringify(pattern), pattern]));
  if (byText.size > limits.patterns) return [anything];
  return [...byText].map(([text, pattern]) => (text.length > limits.length ? anything : pattern));
}
