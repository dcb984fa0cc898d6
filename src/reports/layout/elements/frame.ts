import type { Frame } from '../../design/design.ts';
import type { Scope } from '../data/scope.ts';
import type { Mark } from '../marks.ts';
import type { Container } from './container.ts';
import type { Host, Room } from './host.ts';
import { Item } from './item.ts';

export class FrameItem extends Item<Frame> {
  private isContinued = false;
  private scope: Scope | undefined;

  constructor(
    element: Frame,
    host: Host,
    private readonly container: Container,
  ) {
    super(element, host);
  }

  override stretchTo(height: number): boolean {
    const grew = super.stretchTo(height);
    if (grew && !this.isGap) this.container.stretchTo(height - this.padding);
    return grew;
  }

  override async rewind(): Promise<void> {
    await super.rewind();
    await this.container.rewind();
  }

  protected override read(scope: Scope): void {
    this.scope = scope;
    this.isContinued = false;
    this.container.evaluate(scope);
    this.repeats = this.container.items.every(({ repeats }) => repeats);
  }

  protected override hasMore(): boolean {
    return this.isContinued;
  }

  protected override async measure(room: Room): Promise<boolean> {
    const { container, element, padding } = this;
    if (this.scope && (this.reprints || (container.overflows && !this.isContinued))) {
      await container.rewind();
      this.read(this.scope);
    }
    const { isAtTop, isFixed } = room;
    await container.prepare(element.height - padding, {
      height: room.height - padding,
      isAtTop,
      isFixed,
    });
    const height = container.height + padding;
    // A frame whose blank lines are removed shrinks only if it is itself to be removed when blank.
    if (element.removesBlankLine) this.height = this.neededHeight = height;
    else this.need(height);
    this.hasAdvanced = container.hasAdvanced;
    return container.overflows;
  }

  protected draw(marks: Mark[], x: number, y: number): void {
    const { container, element, look } = this;
    const top = element.bordersWhenSplit || !this.isContinued;
    const bottom = element.bordersWhenSplit || !container.overflows;
    const { borders, padding } = look.box;
    if (look.background ?? borders.top ?? borders.right ?? borders.bottom ?? borders.left)
      marks.push(this.mark(x, y, { kind: 'frame', top, bottom }));
    container.emit(marks, x + element.x + padding.left, y + this.top + padding.top);
    this.isContinued = container.overflows;
  }

  private get padding(): number {
    return this.look.box.padding.top + this.look.box.padding.bottom;
  }
}
