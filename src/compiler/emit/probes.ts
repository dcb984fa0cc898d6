import type { Probe } from '../../model/index.ts';
import type { Branch, CheckedFunction, Step } from '../check/typed-tree.ts';

export type Probed = CheckedFunction | Step | Branch;

/** One probe for each node, however often and in whichever form its function is emitted. */
export class Probes {
  readonly all: Probe[] = [];
  private readonly positions = new Map<Probed, number>();

  positionOf(node: Probed, owner: number, line: number): number {
    let position = this.positions.get(node);
    if (position === undefined) {
      this.positions.set(node, (position = this.all.length));
      this.all.push({ function: owner, line, isEntry: 'symbol' in node, count: 0 });
    }
    return position;
  }
}
