import type { Scope } from '../data/scope.ts';
import type { Mark } from '../marks.ts';
import { arrangementOf, type Arrangement } from './arrangement.ts';
import type { Room } from './host.ts';
import type { Item } from './item.ts';

/**
 * Lays out the elements of a band or a frame: it floats and stretches them, removes blank lines, and
 * keeps what does not fit for the next page.
 */
export class Container {
  /** Whether elements are left for a further page. */
  hasMoreElements = false;
  /** Whether the space below the elements did not fit. */
  private hasMoreSpace = false;
  /** On a further page, the top of the first element that prints. What lies above it is skipped. */
  private origin = 0;
  /** The lower edge, in the elements' own coordinates. */
  private end = 0;
  private designHeight = 0;
  private isFixed = false;
  private readonly arrangement: Arrangement<Item>;

  constructor(readonly items: readonly Item[]) {
    this.arrangement = arrangementOf(items);
  }

  get overflows(): boolean {
    return !this.isFixed && (this.hasMoreElements || this.hasMoreSpace);
  }

  /** Whether the part on this page holds anything new. */
  get hasAdvanced(): boolean {
    return this.items.some((item) => item.prints && !item.reprints && item.hasAdvanced);
  }

  /** Of the part on this page. */
  get height(): number {
    return this.end - this.origin;
  }

  evaluate(scope: Scope): void {
    this.restart();
    for (const item of this.items) item.evaluate(scope);
  }

  async rewind(): Promise<void> {
    this.restart();
    for (const item of this.items) await item.rewind();
  }

  async prepare(designHeight: number, room: Room): Promise<void> {
    const { fromTop, lowest, hasReprints } = this.arrangement;
    const isOverflow = this.overflows;
    this.restart();
    this.designHeight = designHeight;
    this.isFixed = room.isFixed;
    this.origin = isOverflow ? Math.max(designHeight, lowest) : 0;
    for (const item of fromTop) item.reset();
    let isFirst = true;
    for (const item of fromTop) {
      const skipped = hasReprints ? 0 : Math.min(this.origin, item.element.y);
      const { isFixed, isAtTop } = room;
      const own = { height: room.height + skipped, isAtTop: isAtTop && isFirst, isFixed };
      const more = item.prepare(own, isOverflow);
      if (typeof more === 'boolean' ? more : await more) this.hasMoreElements = true;
      this.pushDown(item);
      if (!item.prints) continue;
      if (item.reprints) this.origin = 0;
      else if (isOverflow && isFirst) this.origin = item.element.y;
      isFirst = false;
    }
    this.end = isOverflow && isFirst ? this.origin : designHeight;
    this.findEnd(room);
    this.removeBlankLines();
    this.stretchToGroups();
    this.findEnd(room);
    this.stretchTo(this.height);
  }

  /** Gives the container a height, and stretches the elements that follow it. */
  stretchTo(height: number): void {
    this.end = this.origin + height;
    this.anchorToBottom();
    const growth = this.end - this.designHeight;
    for (const item of this.arrangement.stretching) {
      if (item.element.stretch.startsWith('container')) this.stretch(item, growth);
    }
  }

  emit(marks: Mark[], x: number, y: number): void {
    for (const item of this.items) {
      if (item.prints && item.bottom <= this.end) item.emit(marks, x, y - this.origin);
    }
  }

  private restart(): void {
    this.hasMoreElements = this.hasMoreSpace = false;
  }

  /** Keeps the designed distance to each floating element below `item`. */
  private pushDown(item: Item): void {
    const { y, height } = item.element;
    for (const below of this.arrangement.floatingBelow.get(item) ?? []) {
      const distance = below.element.y - y - height - (below.removedAbove - item.removedAbove);
      below.top = Math.max(below.top, item.bottom + distance);
    }
  }

  /** Each element keeps its designed distance from the lower edge. */
  private findEnd(room: Room): void {
    let end = -Infinity;
    for (const { prints, bottom, element, removedBelow } of this.items) {
      const space = this.designHeight - element.y - element.height - removedBelow;
      if (prints) end = Math.max(end, bottom + Math.max(0, space));
    }
    const limit = this.origin + room.height;
    if (end === -Infinity) end = this.end;
    if (end > limit) this.hasMoreSpace = true;
    this.end = this.hasMoreElements || this.hasMoreSpace ? limit : end;
    this.anchorToBottom();
  }

  /** An element that is fixed to the bottom waits for the container's last page. */
  private anchorToBottom(): void {
    const { anchored, lowest } = this.arrangement;
    for (const item of anchored) {
      if (!item.prints) continue;
      if (this.overflows) [item.prints, this.hasMoreElements] = [false, true];
      else
        item.top = Math.min(
          item.element.y + this.end - Math.max(this.designHeight, lowest),
          this.end - item.height,
        );
    }
  }

  private removeBlankLines(): void {
    for (const item of this.arrangement.removable) {
      const from = item.prints ? item.bottom : item.top;
      const to = item.top + item.element.height;
      if (to <= from || item.bottom > this.end || item.top < this.origin) continue;
      const isInTheWay = (other: Item) =>
        other !== item && other.prints && other.top < to && other.bottom > from;
      if (this.items.some(isInTheWay)) continue;
      for (const other of this.items) {
        if (other.bottom <= from) other.removedBelow += to - from;
        if (other.top < to) continue;
        other.removedAbove += to - from;
        other.top -= to - from;
      }
      this.end -= to - from;
    }
  }

  private stretchToGroups(): void {
    const growths = new Map<number | undefined, number>();
    for (const item of this.arrangement.stretching) {
      if (!item.element.stretch.startsWith('group')) continue;
      const group = item.element.groups.at(-1);
      const growth = growths.get(group) ?? this.growthOf(group);
      growths.set(group, growth);
      this.stretch(item, growth);
    }
  }

  /** How much higher an element group is than it was designed. Without one, all elements count. */
  private growthOf(group: number | undefined): number {
    const members = this.items.filter(
      ({ element }) => group === undefined || element.groups.includes(group),
    );
    const printed = members.filter(({ prints }) => prints);
    const designed = members.map(({ element: { y, height } }) => ({ top: y, bottom: y + height }));
    return Math.max(0, extentOf(printed) - extentOf(designed));
  }

  private stretch(item: Item, growth: number): void {
    const { y, height, stretch } = item.element;
    const wanted = height + growth - (stretch.endsWith('bottom') ? item.top - y : 0);
    if (!item.prints || !item.stretchTo(Math.min(wanted, this.end - item.top))) return;
    if (this.arrangement.floatingBelow.has(item))
      for (const each of this.arrangement.fromTop) this.pushDown(each);
  }
}

/** As in JasperReports, it is measured from the top of the element that ends first. */
function extentOf(spans: readonly { readonly top: number; readonly bottom: number }[]): number {
  const sorted = spans.toSorted((a, b) => a.bottom - b.bottom);
  return (sorted.at(-1)?.bottom ?? 0) - (sorted[0]?.top ?? 0);
}
