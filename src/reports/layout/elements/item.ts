import type { Element } from '../../design/design.ts';
import { Unsupported } from '../../design/expression.ts';
import type { Scope } from '../data/scope.ts';
import { type Look, looksOf } from '../look.ts';
import { type Content, gapFor, type Late, type Mark } from '../marks.ts';
import type { Host, Room } from './host.ts';

export const unsupportedExpression = gapFor('an expression');

/**
 * An element while its report is filled. For each printing of its band it is evaluated once, and is
 * then prepared and emitted for each page that the band reaches.
 */
export abstract class Item<Own extends Element = Element> {
  /** Its place and size on this page, after floating and stretching. */
  top = 0;
  height = 0;
  /** The height that its own content needs. */
  neededHeight = 0;
  /** The blank lines that have been removed above and below it. */
  removedAbove = 0;
  removedBelow = 0;
  prints = false;
  /** Whether it is printed once more, on a further page of its band. */
  reprints = false;
  /** Whether it shows the same as the time before. */
  repeats = true;
  /** Whether its latest part, if it printed, held anything. */
  hasAdvanced = true;
  /** It is set by `evaluate`, which comes first. */
  protected look!: Look;
  protected isGap = false;
  private readonly lookFor: (scope: Scope) => Look;
  private isWanted = false;
  private hasPrinted = false;
  private wasLeftOut = false;
  private seen = { column: -1, group: -1 };

  constructor(
    readonly element: Own,
    protected readonly host: Host,
  ) {
    this.lookFor = looksOf(element);
  }

  get bottom(): number {
    return this.top + this.height;
  }

  evaluate(scope: Scope): void {
    this.look = this.lookFor(scope);
    this.hasPrinted = this.isGap = false;
    try {
      this.isWanted = scope.holds(this.element.printWhen);
      if (this.isWanted) this.read(scope);
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      this.isWanted = this.isGap = true;
    }
  }

  /** Returns to its designed place, before its container is laid out. */
  reset(): void {
    this.top = this.element.y;
    this.height = this.neededHeight = this.element.height;
    this.removedAbove = this.removedBelow = 0;
  }

  /** Decides whether it prints in `room`, and how high. Gives whether it needs a further page. */
  prepare(room: Room, isOverflow: boolean): boolean | Promise<boolean> {
    const { element } = this;
    this.prints = this.reprints = false;
    if (!this.isWanted) return false;
    if (!this.hasPrinted) {
      if (this.isLeftOutAsRepeat(isOverflow)) return false;
    } else if (!this.hasMore()) {
      if (!element.printsOnOverflow) return false;
      this.reprints = true;
    }
    if (room.height < this.top + element.height) return true;
    this.prints = true;
    if (this.isGap) return false;
    const { isAtTop, isFixed } = room;
    return this.measure({ height: room.height - this.top, isAtTop, isFixed }, isOverflow);
  }

  /** Gives whether it grew. */
  stretchTo(height: number): boolean {
    if (height <= this.neededHeight) return false;
    this.height = height;
    return true;
  }

  /** Adds its marks, given the top left corner of its container. */
  emit(marks: Mark[], x: number, y: number): void {
    this.hasPrinted = true;
    if (this.isGap) marks.push(this.mark(x, y, unsupportedExpression));
    else this.draw(marks, x, y);
  }

  /** Forgets the latest evaluation, whose marks will not be used. */
  rewind(): void | Promise<void> {
    this.seen = { column: -1, group: -1 };
  }

  protected abstract draw(marks: Mark[], x: number, y: number): void;

  /** Evaluates what it shows. */
  protected read(_scope: Scope): void {}

  /** Whether a part of it is left for the next page. */
  protected hasMore(): boolean {
    return false;
  }

  /** Sets its height within the room below its top. Gives whether a part is left over. */
  protected measure(_room: Room, _isOverflow: boolean): boolean | Promise<boolean> {
    return false;
  }

  protected need(height: number): void {
    this.height = this.neededHeight = Math.max(height, this.element.height);
  }

  protected mark(x: number, y: number, content: Content | Late): Mark {
    const { element, top, height, look } = this;
    const { width } = element;
    return { x: x + element.x, y: y + top, section: 'detail', width, height, look, content };
  }

  private isLeftOutAsRepeat(isOverflow: boolean): boolean {
    const { element, seen, host } = this;
    if (element.printsRepeatedValues || element.printWhen) return false;
    if (isOverflow) return this.wasLeftOut && !element.printsOnOverflow;
    const column = host.report.startCount('column');
    const group = host.report.startCount(`group ${element.printsWithGroup ?? ''}`);
    this.seen = { column, group };
    const isDue =
      (element.printsInFirstWholeBand && column !== seen.column) ||
      (element.printsWithGroup !== undefined && group !== seen.group);
    return (this.wasLeftOut = this.repeats && !isDue);
  }
}
