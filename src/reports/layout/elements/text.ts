import { wallTime } from '../../../runtime/values/time-zones.ts';
import type { TextField } from '../../design/design.ts';
import {
  datePattern,
  decimalValue,
  doubleValue,
  formatValue,
  isDate,
  isNumber,
  type JavaValue,
  type Region,
} from '../../java/index.ts';
import type { Scope } from '../data/scope.ts';
import type { Look } from '../look.ts';
import type { Mark, TextContent } from '../marks.ts';
import type { TypedValue } from '../page.ts';
import { StyledText } from '../text/line-breaking.ts';
import { parseMarkup, sliceText } from '../text/markup.ts';
import { textArea } from '../text/typeset.ts';
import type { Host, Room } from './host.ts';
import { Item } from './item.ts';
import { LateContent } from './late.ts';
import { linkOf } from './links.ts';

/** A static text or a text field. Only one that stretches is measured before its page is complete. */
export class TextItem extends Item<TextField> {
  private content: TextContent | undefined;
  private previous: TextContent | undefined;
  private styled: StyledText | undefined;
  /** The part of the text that goes on this page. */
  private start = 0;
  private end = 0;
  private readonly late: LateContent | undefined;
  private scope: Scope | undefined;

  constructor(element: TextField, host: Host) {
    super(element, host);
    const { time, content, pattern, link } = element;
    const expressions =
      typeof content === 'string' ? [] : [content, pattern, link?.address, link?.when];
    if (time !== 'now')
      this.late = new LateContent(host, time, expressions, (scope) => {
        const known = textContent(element, this.look, scope);
        return () => known;
      });
  }

  override rewind(): void | Promise<void> {
    this.content = this.previous;
    return super.rewind();
  }

  protected override read(scope: Scope): void {
    this.scope = scope;
    this.previous = this.content;
    this.content = this.late ? undefined : textContent(this.element, this.look, scope);
    const isStatic = typeof this.element.content === 'string';
    this.repeats = isStatic || (!this.late && this.content?.text === this.previous?.text);
    this.styled = undefined;
    this.start = 0;
  }

  protected override hasMore(): boolean {
    return this.start > 0;
  }

  protected override measure(room: Room, isOverflow: boolean): boolean {
    const { content, element, look } = this;
    if (!content) return false;
    this.end = content.text.length;
    if (element.removesBlankLine && !content.text.trim()) this.prints = false;
    const isUpright = (look.attributes.rotation ?? 'none') === 'none';
    if (!this.prints || element.overflow !== 'stretch' || !isUpright) return false;
    const [across, down] = textArea(look, element.width, room.height);
    this.styled ??= new StyledText(content, look);
    // On a further page a line is taken even if it is too high, or the text might never end.
    const { lines, height, end } = this.styled.breakLines(this.start, across, down, isOverflow);
    const isCut = end < this.end;
    const { top, bottom } = look.box.padding;
    this.end = end;
    if (isCut && lines.length === 0 && !room.isFixed) this.prints = false;
    this.need(isCut ? room.height : Math.min(room.height, Math.ceil(height) + top + bottom));
    if (room.isFixed) this.end = content.text.length;
    return isCut;
  }

  protected draw(marks: Mark[], x: number, y: number): void {
    const { content, start, end } = this;
    if (!content) {
      if (this.late && this.scope) marks.push(this.mark(x, y, this.late.place(this.scope)));
      return;
    }
    const isLast = end === content.text.length;
    this.start = isLast ? 0 : end;
    if (start === 0 && isLast) return void marks.push(this.mark(x, y, content));
    const part = sliceText(
      content,
      start,
      !isLast && content.text[end - 1] === '\n' ? end - 1 : end,
    );
    marks.push(this.mark(x, y, { ...content, ...part, value: undefined }));
  }
}

function textContent(element: TextField, { attributes }: Look, scope: Scope): TextContent {
  const { content } = element;
  const value = typeof content === 'string' ? content : scope.evaluate(content);
  const computed = scope.evaluate(element.pattern);
  const pattern = (typeof computed === 'string' ? computed : attributes.pattern) || undefined;
  let written = '';
  try {
    if (value !== null || (content && !attributes.blankWhenNull))
      written = formatValue(value, pattern, scope.environment);
  } catch (error) {
    throw scope.placed(error, element.at);
  }
  if (written.includes('\r')) written = written.replace(/\r\n?/g, '\n');
  const { markup } = attributes;
  const rich = markup === 'html' || markup === 'styled' ? parseMarkup(written, markup) : undefined;
  return {
    kind: 'text',
    text: rich?.text ?? written,
    spans: rich?.spans,
    value: typedValue(value, pattern, scope.environment),
    link: linkOf(element.link, scope),
    shrinks: element.overflow === 'shrink',
  };
}

function typedValue(
  value: JavaValue,
  pattern: string | undefined,
  region: Region,
): TypedValue | undefined {
  if (typeof value === 'string') return undefined;
  if (typeof value === 'boolean') return { kind: 'boolean', value };
  if (isDate(value)) {
    const wallClock = wallTime(Math.floor(value.value), region.timeZone);
    return { kind: 'date', wallClock, pattern: datePattern(pattern, region.locale) };
  }
  if (!isNumber(value) || !Number.isFinite(doubleValue(value))) return undefined;
  return { kind: 'number', digits: decimalValue(value).toPlainString(), pattern };
}
