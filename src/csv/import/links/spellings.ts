/** Notices values that are nearly those of an object, and so may be slips of the hand. */
import { closestName } from '../../../model/index.ts';
import { quoted } from '../../quoted.ts';
import type { Keys, ObjectIndex } from './object-index.ts';

type Label = Keys['label'];

const labelsKept = 20_000;

/** Past these, it stops looking: a file of nothing but misses must not take quadratic time. */
const maxSuggestions = 30;
const maxSlipComparisons = 20e6;

export function labelText(label: Label): string {
  return label.map((value) => quoted(value ?? '')).join(' with ');
}

export class Spellings {
  private known: Map<string, Label> | undefined;
  private readonly suggested = new Map<string, Label | undefined>();
  private comparisons = 0;

  constructor(private readonly index: ObjectIndex) {}

  /** What a value that matches nothing was probably meant to be. */
  async closest(label: Label): Promise<Label | undefined> {
    const typed = plain(label);
    if (!this.suggested.has(typed) && this.suggested.size < maxSuggestions) {
      const known = await this.load();
      const names = [...known.keys()].filter((name) => name.trim() !== '');
      const name = closestName(typed, names);
      this.suggested.set(typed, name === undefined ? undefined : known.get(name));
    }
    return this.suggested.get(typed);
  }

  /** Takes note of an object that is being made, and gives another from which it is one slip away. */
  async add(label: Label): Promise<Label | undefined> {
    if (this.comparisons > maxSlipComparisons) return undefined;
    const [typed, known] = [plain(label), await this.load()];
    this.comparisons += known.size;
    let near: Label | undefined;
    for (const [name, other] of known) if (!near && isOneSlip(typed, name)) near = other;
    if (known.size < labelsKept) known.set(typed, label);
    return near;
  }

  private async load(): Promise<Map<string, Label>> {
    return (this.known ??= new Map(
      (await this.index.labels(labelsKept)).map((label) => [plain(label), label]),
    ));
  }
}

function plain(label: Label): string {
  return label
    .join('\n')
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
}

/** One letter added, changed, or swapped with the next. "Ward 12" and "Block B" differ on purpose. */
function isOneSlip(a: string, b: string): boolean {
  const shorter = Math.min(a.length, b.length);
  if (shorter < 5 || Math.abs(a.length - b.length) > 1) return false;
  let [start, end] = [0, 0];
  while (start < shorter && a[start] === b[start]) start++;
  while (end < shorter - start && a.at(-1 - end) === b.at(-1 - end)) end++;
  if (Math.max(a.length, b.length) - start - end > 2) return false;
  const [x, y] = [a.slice(start, a.length - end), b.slice(start, b.length - end)];
  const isSlip =
    x.length < 2 && y.length < 2 ? x !== y : x === y.charAt(1) + y.charAt(0) && y.length === 2;
  const word = (a.slice(0, start).split(/\s/).at(-1) ?? '') + (a.slice(start).split(/\s/)[0] ?? '');
  return isSlip && word.length > 3 && !/\d/.test(word + y);
}
