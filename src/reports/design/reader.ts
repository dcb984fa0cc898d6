import { closestName } from '../../model/index.ts';
import type { Color } from '../layout/page.ts';
import { parseColor } from './colors.ts';
import { harmlessAttributes, isHarmless } from './harmless.ts';
import type { NamedFile, Position, Problem } from './outline.ts';
import type { Span, XmlNode } from './xml.ts';

/** No length on a page comes near this, and sums of such numbers stay exact. */
const largestNumber = 1e9;

/**
 * Reads the values of one file's XML, and collects its problems. It remembers what has been read, so
 * that whatever is left over can be reported instead of being dropped in silence.
 */
export class Reader {
  readonly files: NamedFile[] = [];
  private readonly found = new Map<string, Problem>();
  private readonly readAttributes = new Map<XmlNode, Set<string>>();
  private readonly skipped = new Set<XmlNode>();
  private readonly lineStarts = [0];

  constructor(text: string) {
    for (const { index } of text.matchAll(/\n/g)) this.lineStarts.push(index + 1);
  }

  get problems(): Problem[] {
    return [...this.found.values()].sort((a, b) => a.at.offset - b.at.offset);
  }

  get problemCount(): number {
    return this.found.size;
  }

  position({ offset, length }: Span): Position {
    let [low, high] = [0, this.lineStarts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((this.lineStarts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (this.lineStarts[low] ?? 0) + 1, offset, length };
  }

  report(kind: Problem['kind'], span: Span, message: string, remedy?: string): void {
    this.found.set(`${span.offset} ${message}`, { kind, message, remedy, at: this.position(span) });
  }

  unknown(span: Span, what: string, name: string, known: Iterable<string>): void {
    const meant = closestName(name, known);
    const remedy = meant === undefined ? `Declare the ${what}.` : `Did you mean "${meant}"?`;
    this.report('invalid', span, `There is no ${what} named "${name}".`, remedy);
  }

  children(node: XmlNode | undefined, ...names: string[]): XmlNode[] {
    const chosen = node?.children.filter(({ name }) => names.includes(name)) ?? [];
    for (const child of chosen) this.mark(child);
    return chosen;
  }

  child(node: XmlNode | undefined, name: string): XmlNode | undefined {
    const child = node?.children.find((each) => each.name === name);
    if (child) this.mark(child);
    return child;
  }

  /** For an element whose contents need no report of their own. */
  skip(node: XmlNode): void {
    this.skipped.add(node);
  }

  text(node: XmlNode | undefined, name: string): string | undefined {
    if (node) this.mark(node).add(name);
    return node?.attributes[name];
  }

  required(node: XmlNode, name: string): string {
    const text = this.text(node, name);
    if (text === undefined)
      this.report('invalid', node, `<${node.name}> has no ${name}.`, `Add ${name}="…".`);
    return text ?? '';
  }

  number(node: XmlNode | undefined, name: string): number | undefined {
    return this.parsed(node, name, 'a number', (text) =>
      /^[-+]?(\d+\.?\d*|\.\d+)$/.test(text) && Math.abs(Number(text)) <= largestNumber
        ? Number(text)
        : undefined,
    );
  }

  /** A number that cannot be negative. */
  size(node: XmlNode | undefined, name: string): number | undefined {
    const size = this.number(node, name);
    return size === undefined ? undefined : Math.max(0, size);
  }

  flag(node: XmlNode | undefined, name: string): boolean | undefined {
    return this.choice(node, name, { true: true, false: false });
  }

  color(node: XmlNode | undefined, name: string): Color | undefined {
    return this.parsed(node, name, 'a colour such as #336699', parseColor);
  }

  choice<const T>(
    node: XmlNode | undefined,
    name: string,
    choices: Readonly<Record<string, T>>,
  ): T | undefined {
    return this.parsed(node, name, `one of ${Object.keys(choices).join(', ')}`, (text) =>
      Object.hasOwn(choices, text) ? choices[text] : undefined,
    );
  }

  /** Warns of each element and attribute under `node` that nothing has read. */
  reportUnread(node: XmlNode): void {
    if (this.skipped.has(node)) return;
    const read = this.readAttributes.get(node);
    const passOver = (what: string) =>
      this.report('unsupported', node, `${what} is not supported, and has no effect.`);
    if (!read) {
      if (!isHarmless(node)) passOver(`<${node.name}>`);
      return;
    }
    for (const [name, value] of Object.entries(node.attributes))
      if (!read.has(name) && !harmlessAttributes.test(name)) passOver(`${name}="${value}"`);
    for (const child of node.children) this.reportUnread(child);
  }

  private mark(node: XmlNode): Set<string> {
    const read = this.readAttributes.get(node) ?? new Set();
    this.readAttributes.set(node, read);
    return read;
  }

  private parsed<T>(
    node: XmlNode | undefined,
    name: string,
    wanted: string,
    parse: (text: string) => T | undefined,
  ): T | undefined {
    const text = this.text(node, name)?.trim();
    if (!node || !text) return undefined;
    const value = parse(text);
    if (value === undefined)
      this.report('invalid', node, `${name} cannot be "${text}".`, `Make it ${wanted}.`);
    return value;
  }
}
