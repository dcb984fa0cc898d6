import type { Band, Element } from '../../design/design.ts';
import type { Scope } from '../data/scope.ts';
import type { Mark } from '../marks.ts';
import type { Section } from '../page.ts';
import { Container } from './container.ts';
import { FrameItem } from './frame.ts';
import { BreakItem, GraphicItem } from './graphics.ts';
import type { Host, ReportHost, Room } from './host.ts';
import { ImageItem } from './image.ts';
import type { Item } from './item.ts';
import { SubreportItem } from './subreport.ts';
import { TextItem } from './text.ts';

/** A band while its report is filled. */
export class BandFill {
  /** The room without which it does not start in a column. */
  readonly leastHeight: number;
  readonly container: Container;
  private readonly host: Host;

  constructor(
    readonly band: Band,
    readonly section: Section,
    report: ReportHost,
  ) {
    const bottoms = band.split === 'immediate' ? band.elements.map((e) => e.y + e.height) : [];
    this.leastHeight = Math.min(band.height, ...bottoms);
    this.host = { report, returnedTo: new Set(), atBandEnd: [], undo: [] };
    this.container = containerOf(band.elements, this.host);
  }

  prints(scope: Scope): boolean {
    const { printWhen } = this.band;
    return !printWhen || scope.require(printWhen) === true;
  }

  /** Evaluates it, and lays out its first part. */
  start(scope: Scope, room: Room): Promise<void> {
    this.host.undo.length = 0;
    this.container.evaluate(scope);
    return this.continue(room);
  }

  continue(room: Room): Promise<void> {
    return this.container.prepare(this.band.height, room);
  }

  /** Adds the marks of the part that is laid out, and gives its height. */
  emit(marks: Mark[], x: number, y: number): number {
    const first = marks.length;
    this.container.emit(marks, x, y);
    for (const mark of marks.slice(first)) mark.section = this.section;
    return this.container.height;
  }

  end(scope: Scope): void {
    for (const action of this.host.atBandEnd.splice(0)) action(scope);
  }

  /** Undoes `start`, so that the band can start elsewhere. */
  async rewind(): Promise<void> {
    await this.container.rewind();
    for (const undo of this.host.undo.splice(0).reverse()) undo();
  }
}

function containerOf(elements: readonly Element[], host: Host): Container {
  return new Container(elements.map((element) => itemOf(element, host)));
}

function itemOf(element: Element, host: Host): Item {
  switch (element.kind) {
    case 'text':
      return new TextItem(element, host);
    case 'image':
      return new ImageItem(element, host);
    case 'graphic':
      return new GraphicItem(element, host);
    case 'break':
      return new BreakItem(element, host);
    case 'frame':
      return new FrameItem(element, host, containerOf(element.elements, host));
    case 'subreport':
      return new SubreportItem(element, host);
  }
}
