/** Counts the stored values that `--key` clears, since an empty cell is often only a gap in the file. */
import { counted } from '../../model/index.ts';
import { type Column, pathOf } from '../columns.ts';
import type { Warnings } from '../warnings.ts';
import { type Entry, isGood } from './entry.ts';

export class Erasures {
  /** By the name of the attribute or relationship. The line is that of the first. */
  private readonly tallies = new Map<string, { readonly line: number; count: number }>();

  /** The entries must have been written. */
  add(entries: readonly Entry[]): void {
    for (const entry of entries) {
      if (!entry.cleared || !isGood(entry)) continue;
      for (const name of entry.cleared) {
        const tally = this.tallies.get(name);
        if (tally) tally.count++;
        else this.tallies.set(name, { line: entry.row.line, count: 1 });
      }
    }
  }

  report(columns: readonly Column[], warnings: Warnings): void {
    for (const [name, { line, count }] of this.tallies) {
      const header = columns.find((column) => pathOf(column).split('.')[0] === name)?.header;
      warnings.add(`erasure ${name}`, {
        line,
        column: header,
        message: `The stored ${name} is cleared in ${counted(count, 'row')}${count > 1 ? ', starting with this one' : ''}, because the cell is empty, is missing or means no value.`,
        withFlag: `To keep what is stored, fill in such cells, or leave the column out with --map '${header ?? name}='.`,
      });
    }
  }
}
