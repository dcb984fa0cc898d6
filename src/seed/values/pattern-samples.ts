/** Makes text from the trees of patterns. It aims to match them, and the caller must check. */
import { type CharacterSet, rangesOf } from '../../pattern/character-set.ts';
import { parsePattern } from '../../pattern/parser.ts';
import type { Node } from '../../pattern/tree.ts';
import type { Random } from '../random.ts';

/** The characters that a position may have. A back reference repeats the very same slots. */
interface Slot {
  sets: readonly CharacterSet[];
  chosen?: string;
}

type Lengths = readonly [shortest: number, longest: number];

/** A pattern that needs more than this is not sampled. */
export const maxSampleLength = 10_000;

const printable = Array.from({ length: 95 }, (_, index) => 0x20 + index);
const isAlphanumeric = (point: number) => /[a-z\d]/i.test(String.fromCharCode(point));
const isStorable = (point: number) => point > 0 && (point < 0xd800 || point > 0xdfff);

function memoised<Key extends object, T>(compute: (key: Key) => T): (key: Key) => T {
  const known = new WeakMap<Key, T>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as T;
  };
}

/** Its printable ASCII members, or else the first few of each of its ranges. */
const membersOf = memoised((set: CharacterSet): number[] => {
  const ascii = printable.filter(set.has);
  if (ascii.length > 0) return ascii;
  return rangesOf(set)
    .flatMap(([first, last]) =>
      Array.from({ length: Math.min(last - first + 1, 32) }, (_, index) => first + index),
    )
    .filter(isStorable);
});

function plainest(points: number[]): number[] {
  const plain = points.filter(isAlphanumeric);
  return plain.length > 0 ? plain : points;
}

const plainMembersOf = memoised((set: CharacterSet) => plainest(membersOf(set)));

function commonMembers(sets: readonly CharacterSet[]): number[] {
  if (sets.length === 1 && sets[0]) return plainMembersOf(sets[0]);
  return plainest(sets.flatMap(membersOf).filter((point) => sets.every(({ has }) => has(point))));
}

const lengthsOf: (node: Node) => Lengths = memoised((node: Node): Lengths => {
  switch (node.kind) {
    case 'character':
      return [1, 1];
    case 'sequence':
      return node.items.map(lengthsOf).reduce((a, b) => [a[0] + b[0], a[1] + b[1]], [0, 0]);
    case 'choice':
      return node.items
        .map(lengthsOf)
        .reduce((a, b) => [Math.min(a[0], b[0]), Math.max(a[1], b[1])]);
    case 'repeat': {
      const [shortest, longest] = lengthsOf(node.body);
      return [shortest * node.min, longest === 0 || node.max === 0 ? 0 : longest * node.max];
    }
    case 'capture':
    case 'atomic':
      return lengthsOf(node.body);
    default:
      return [0, 0];
  }
});

/** One text in the making. A look-ahead, or a further pattern, narrows the slots that it covers. */
class Sample {
  readonly slots: Slot[] = [];
  private readonly groups = new Map<number, Slot[]>();

  constructor(private readonly random: Random) {}

  /** Lays out the node from `at`, as near to that length as it can, and gives where it ends. */
  lay(node: Node, at: number, length: number): number {
    if (at > maxSampleLength) return at;
    switch (node.kind) {
      case 'character': {
        const slot = (this.slots[at] ??= { sets: [] });
        const sets = [...slot.sets, node.set];
        slot.sets = sets.length > 1 && commonMembers(sets).length === 0 ? [node.set] : sets;
        return at + 1;
      }
      case 'sequence':
        return this.layInTurn(node.items, at, length);
      case 'choice': {
        const fitting = node.items.filter((item) => {
          const [shortest, longest] = lengthsOf(item);
          return shortest <= length && length <= longest;
        });
        return this.lay(this.random.pick(fitting.length > 0 ? fitting : node.items), at, length);
      }
      case 'repeat': {
        const [shortest, longest] = lengthsOf(node.body);
        if (longest === 0) return node.min > 0 ? this.lay(node.body, at, 0) : at;
        const fewest = Math.max(Math.ceil(length / longest), Math.min(length, 1));
        const wanted = this.random.between(fewest, Math.floor(length / Math.max(shortest, 1)));
        const count = Math.min(Math.max(wanted, node.min), node.max, maxSampleLength);
        return this.layInTurn(Array<Node>(count).fill(node.body), at, length);
      }
      case 'capture': {
        const end = this.lay(node.body, at, length);
        this.groups.set(node.group, this.slots.slice(at, end));
        return end;
      }
      case 'atomic':
        return this.lay(node.body, at, length);
      case 'backReference':
        for (const slot of this.groups.get(node.group) ?? []) this.slots[at++] = slot;
        return at;
      case 'look':
        if (!node.negated && !node.behind)
          this.lay(node.body, at, lengthsOf(node.body)[0] + this.random.below(8));
        return at;
      case 'anchor':
        return at;
    }
  }

  /** Gives each node a share of the length that leaves the others one that they can have. */
  private layInTurn(nodes: readonly Node[], start: number, length: number): number {
    const finite = (size: number) => Math.min(size, maxSampleLength);
    let [least, most] = [0, 0];
    for (const [shortest, longest] of nodes.map(lengthsOf)) {
      least += shortest;
      most += finite(longest);
    }
    let at = start;
    for (const node of nodes) {
      const [shortest, longest] = lengthsOf(node);
      least -= shortest;
      most -= finite(longest);
      const left = start + length - at;
      const low = Math.min(Math.max(shortest, left - most), longest);
      const high = Math.max(low, Math.min(longest, left - least));
      at = this.lay(node, at, this.random.between(low, high));
    }
    return at;
  }

  text(length: number): string {
    let text = '';
    for (let at = 0; at < length; at++) {
      const slot = this.slots[at] ?? { sets: [] };
      const members = commonMembers(slot.sets);
      text += slot.chosen ??= String.fromCodePoint(
        members.length > 0 ? this.random.pick(members) : this.random.between(0x61, 0x7a),
      );
    }
    return text;
  }
}

/**
 * Samples for all the patterns at once, of a length within the limits. A higher attempt tries
 * harder: longer text, and text around the match, which a pattern without anchors allows.
 */
export function patternSampler(patterns: readonly string[], minLength: number, maxLength: number) {
  const roots = patterns.map((pattern) => parsePattern(pattern).root);
  const shortest = Math.max(minLength, ...roots.map((root) => lengthsOf(root)[0]));
  const longest = Math.min(maxLength, Math.max(minLength, ...roots.map((r) => lengthsOf(r)[1])));
  return (random: Random, attempt: number): string => {
    if (shortest > maxSampleLength) return '';
    const isLoose = attempt >= 8 && random.chance(0.5);
    const most = Math.min(isLoose ? maxLength : longest, shortest + 12 + (attempt % 128));
    const least = isLoose ? shortest : Math.max(shortest, Math.min(most, longest > 12 ? 6 : 1));
    const length = random.between(least, Math.max(least, most));
    const sample = new Sample(random);
    let end = isLoose ? length : minLength;
    for (const root of roots) {
      const room = Math.max(0, length - lengthsOf(root)[1]);
      const start = isLoose ? random.pick([0, room, random.between(0, room)]) : 0;
      end = Math.max(end, sample.lay(root, start, length));
    }
    return sample.text(end);
  };
}
