import type { Break, Graphic } from '../../design/design.ts';
import type { Mark } from '../marks.ts';
import type { Room } from './host.ts';
import { Item } from './item.ts';

export class GraphicItem extends Item<Graphic> {
  protected draw(marks: Mark[], x: number, y: number): void {
    marks.push(this.mark(x, y, this.element.figure));
  }
}

/** A break takes all the room that is left, which pushes what follows it to the next column or page. */
export class BreakItem extends Item<Break> {
  protected override measure({ height, isAtTop, isFixed }: Room): boolean {
    const { report } = this.host;
    const isPointless = isAtTop && (this.element.of === 'column' || report.isInFirstColumn());
    if (isPointless || isFixed || report.ignoresPagination) return false;
    this.need(height);
    if (this.element.of === 'page') report.skipColumns();
    return false;
  }

  protected draw(): void {}
}
