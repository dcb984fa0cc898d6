import type { Image } from '../../design/design.ts';
import { isWebAddress } from '../../design/file-names.ts';
import { areEqual, is, type JavaValue } from '../../java/index.ts';
import { failureAt, type Scope } from '../data/scope.ts';
import { resolveFile } from '../files.ts';
import { type Content, gapFor, type Mark } from '../marks.ts';
import type { Picture } from '../page.ts';
import { readPicture } from '../pictures.ts';
import type { Host, Room } from './host.ts';
import { Item } from './item.ts';
import { LateContent, type ReadContent } from './late.ts';
import { linkOf } from './links.ts';

export class ImageItem extends Item<Image> {
  private load: ReturnType<ReadContent> | undefined;
  private content: Content | undefined;
  private source: JavaValue = null;
  private previous: JavaValue = null;
  private readonly late: LateContent | undefined;
  private scope: Scope | undefined;

  constructor(element: Image, host: Host) {
    super(element, host);
    const { time, source, link } = element;
    if (time !== 'now')
      this.late = new LateContent(host, time, [source, link?.address, link?.when], (scope) =>
        this.loader(scope, scope.evaluate(source)),
      );
  }

  override rewind(): void | Promise<void> {
    this.source = this.previous;
    return super.rewind();
  }

  protected override read(scope: Scope): void {
    this.scope = scope;
    this.previous = this.source;
    if (!this.late) this.source = scope.evaluate(this.element.source);
    this.repeats = !this.late && areEqual(this.source, this.previous);
    this.load = this.late ? undefined : this.loader(scope, this.source);
  }

  protected override async measure(room: Room, isOverflow: boolean): Promise<boolean> {
    const { element, look } = this;
    this.content = await this.load?.();
    if (this.content?.kind !== 'image') return false;
    const { picture } = this.content;
    if (!picture && element.removesBlankLine) this.prints = false;
    if (!picture || look.attributes.scale !== 'real') return false;
    const { top, right, bottom, left } = look.box.padding;
    const factor = Math.min(1, (element.width - left - right) / picture.width);
    const height = Math.ceil(picture.height * factor) + top + bottom;
    // It moves to the next page once, and is made smaller if it does not fit there either.
    if (height > room.height && !isOverflow && !room.isFixed) this.prints = false;
    this.need(Math.min(height, room.height));
    return !this.prints;
  }

  protected draw(marks: Mark[], x: number, y: number): void {
    const content = this.content ?? (this.scope && this.late?.place(this.scope));
    if (content) marks.push(this.mark(x, y, content));
  }

  private loader(scope: Scope, source: JavaValue): ReturnType<ReadContent> {
    const { element, host } = this;
    const link = linkOf(element.link, scope);
    const image = (picture: Picture | undefined, shared = false): Content => ({
      kind: 'image',
      picture,
      shared,
      link,
    });
    const unreadable = gapFor('an image other than PNG or JPEG');
    const shown = (picture: Picture | undefined, shared: boolean) =>
      picture || element.onError === 'blank' ? image(picture, shared) : unreadable;
    if (source === null || source === '' || !element.source) return () => image(undefined);
    if (is(source, 'byte[]')) return () => shown(readPicture(source.value), false);
    if (typeof source !== 'string') return () => unreadable;
    if (isWebAddress(source)) return () => gapFor('an image from the network');
    const { at } = element.source;
    const path = resolveFile(scope.file, 'image', source, scope.trusts(element.source, source));
    return async () => {
      const picture = path === undefined ? 'missing' : await host.report.files.picture(path);
      if (picture !== 'missing') return shown(picture, true);
      if (element.onError === 'blank') return image(undefined);
      if (element.onError === 'gap') return { kind: 'gap', label: 'Missing image' };
      const remedy = 'Put it in the folder of the report, or set onErrorType="Blank".';
      throw failureAt(scope.file, at, `There is no image "${source}".`, remedy);
    };
  }
}
