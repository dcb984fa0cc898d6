/** Warns where a link, or an object that is made for one, may not be what the file means. */
import type { Shape } from '../../../runtime/index.ts';
import type { Problem } from '../../csv-error.ts';
import type { Warnings } from '../../warnings.ts';
import type { Entry, NewObject } from '../entry.ts';
import type { Choice } from './finder.ts';
import type { Keys } from './object-index.ts';
import { labelText } from './spellings.ts';

export interface DoubtOptions {
  readonly warnings: Warnings;
  readonly target: Shape;
  readonly header: string;
  /** The columns that fill a new object and play no part in finding one. */
  readonly otherColumns?: readonly { readonly position: number; readonly header: string }[];
}

/** How many spellings, and how many new objects, it keeps in mind. */
const remembered = 20_000;

export class MatchDoubts {
  private readonly reported = new Set<string>();
  private readonly madeFrom = new Map<string, { line: number; cells: readonly string[] }>();

  constructor(private readonly options: DoubtOptions) {}

  /** `near` is an object whose values are nearly the same. */
  onMade({ id, entry, description }: NewObject, near: Keys['label'] | undefined): void {
    if (this.madeFrom.size < remembered) {
      this.madeFrom.set(id, { line: entry.row.line, cells: this.otherCells(entry) });
    }
    if (!near) return;
    this.warn('near match', entry, {
      message: `The ${description} is made, though there is also ${labelText(near)}.`,
      remedy: 'If they are the same, correct the spelling.',
    });
  }

  /** `cells` are the sought values as they are written. */
  onLinked(entry: Entry, cells: readonly string[], { exact }: Keys, choice: Choice): void {
    const { target, otherColumns = [] } = this.options;
    if (!choice.isExact && !this.reported.has(exact) && this.reported.size < remembered) {
      this.reported.add(exact);
      const [written, stored] = [labelText(cells), labelText(choice.label)];
      // An accent may be a character of its own, which nobody can see.
      if (written.normalize() !== stored.normalize()) {
        this.warn('loose match', entry, {
          message: `${written} is taken for the ${target.name} ${stored}.`,
          remedy: 'If it is another, import that first.',
        });
      }
    }
    if (choice.planned?.entry === entry) {
      this.warn('own row', entry, {
        message: `The row is linked to itself, since no other ${target.name} is ${labelText(cells)}.`,
        remedy: 'If another is meant, put its row above this one.',
      });
    }
    const first = this.madeFrom.get(choice.id);
    if (!first) return;
    const own = this.otherCells(entry);
    const at = own.findIndex((cell, n) => cell !== '' && cell !== first.cells[n]);
    const column = otherColumns[at];
    if (!column) return;
    this.warn('other values', entry, {
      column: column.header,
      message: `${labelText([own[at] ?? ''])} is not stored, since the ${target.name} ${labelText(cells)} is made from line ${first.line}.`,
      remedy: 'If they are two objects, give this column to --match as well.',
    });
  }

  private otherCells({ row }: Entry): string[] {
    const { otherColumns = [] } = this.options;
    // A cell is a slice of a large piece of the file, which it would keep alive. Its copy does not.
    return otherColumns.map(({ position }) => Buffer.from(row.cells[position] ?? '').toString());
  }

  private warn(kind: string, { row }: Entry, doubt: Omit<Problem, 'line'>): void {
    const { warnings, header: column } = this.options;
    warnings.add(kind, { line: row.line, column, ...doubt });
  }
}
