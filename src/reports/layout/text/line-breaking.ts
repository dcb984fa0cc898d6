/** Breaks text into the lines that fit an area, with the heights that Java's text layout gives. */
import { faceFor } from '../../fonts/index.ts';
import type { Look } from '../look.ts';
import type { Color, TextStyle } from '../page.ts';
import type { RichText } from './markup.ts';

/** A stretch of text in one style. */
export interface Styled {
  readonly end: number;
  readonly style: TextStyle;
  readonly rise?: number;
  readonly background?: Color;
}

export interface Line {
  readonly start: number;
  /** Before the spaces at which it was broken. */
  readonly end: number;
  readonly indent: number;
  readonly baseline: number;
  readonly endsParagraph: boolean;
}

export interface Lines {
  readonly lines: readonly Line[];
  readonly height: number;
  /** Where the text that did not fit starts. */
  readonly end: number;
}

/**
 * A word with the hyphens and spaces after it. It matches nothing at a character of Chinese or
 * Japanese, which is a word by itself. The bounds keep a text without spaces from being read anew
 * for each of its lines.
 */
const word =
  /(-{0,99}[^ \t\n\u200b\u2010\u2013\u2014\u2e80-\u9fff-]{0,999}[\u200b\u2010\u2013\u2014-]{0,99})([ \t]*)/uy;
const tolerance = 1e-6;

/** A text in its styles, which can be measured and broken. */
export class StyledText {
  readonly text: string;
  private readonly spans: readonly Styled[];

  /** `scale` multiplies the size of every font. */
  constructor(
    { text, spans }: RichText,
    private readonly look: Look,
    scale = 1,
  ) {
    this.text = text;
    const plain = !spans?.length && scale === 1;
    const formats = spans?.length ? spans : [{ end: text.length, format: {} }];
    this.spans = plain
      ? [{ end: text.length, style: look.style }]
      : formats.map(({ end, format }) => {
          const { style: own } = look;
          const { script, background, ...all } = { ...own, ...own.font, ...format };
          const { family, bold, italic, color, underline, strikeThrough } = all;
          const size = all.size * scale;
          const font = { family, bold, italic, size: script ? (size * 2) / 3 : size };
          const rise = script && (script === 'super' ? size / 3 : -size / 6);
          return { end, rise, background, style: { font, color, underline, strikeThrough } };
        });
  }

  /** Moves from `x` over a part of a line, and tells `visit` of each piece between tabs and styles. */
  advance(
    x: number,
    start: number,
    end: number,
    visit?: (text: string, x: number, width: number, span: Styled) => void,
  ): number {
    const tab = this.look.attributes.tabWidth || 40;
    for (let index = this.spanAt(start), from = start; from < end; index++) {
      const span = this.spans[index];
      if (!span) break;
      const { font } = span.style;
      const to = Math.min(end, span.end);
      for (const [position, piece] of this.text.slice(from, to).split('\t').entries()) {
        if (position > 0) x = (Math.floor(x / tab) + 1) * tab;
        const width = faceFor(font).widthOf(piece, font.size);
        if (piece) visit?.(piece, x, width, span);
        x += width;
      }
      from = to;
    }
    return x;
  }

  /** The lines from `start` that fit. With `atLeastOne`, the first is given even if it does not. */
  breakLines(start: number, width: number, height: number, atLeastOne: boolean): Lines {
    const { text } = this;
    const { firstLineIndent = 0, leftIndent = 0, rightIndent = 0 } = this.look.attributes;
    const { spacingBefore = 0, spacingAfter = 0 } = this.look.attributes;
    const lines: Line[] = [];
    let bottom = 0;
    for (let more = text.length > start; more;) {
      const startsParagraph = start === 0 || text[start - 1] === '\n';
      const indent = leftIndent + (startsParagraph ? firstLineIndent : 0);
      const [end, next] = this.lineEnd(start, indent, width - rightIndent + tolerance);
      const { above, below } = this.extent(start, end, lines.length === 0);
      const gap = startsParagraph ? spacingBefore + (lines.length > 0 ? spacingAfter : 0) : 0;
      const baseline = bottom + gap + above;
      if (baseline + below > height + tolerance && (lines.length > 0 || !atLeastOne)) break;
      const atLineBreak = text[next] === '\n';
      lines.push({
        start,
        end,
        indent,
        baseline,
        endsParagraph: atLineBreak || next === text.length,
      });
      [bottom, start] = [baseline + below, atLineBreak ? next + 1 : next];
      more = atLineBreak || start < text.length;
    }
    return { lines, height: bottom, end: start };
  }

  /** Where the line's last word ends, and where the spaces after that end. */
  private lineEnd(start: number, x: number, right: number): [number, number] {
    const { text } = this;
    let [end, next] = [start, start];
    while (next < text.length && text[next] !== '\n') {
      word.lastIndex = next;
      const [, letters = '', spaces = ''] = word.exec(text) ?? [];
      const wordEnd = next + (letters || spaces ? letters.length : 1);
      const after = this.advance(x, next, wordEnd);
      if (after > right && wordEnd > next)
        return next > start ? [end, next] : this.wordCut(start, wordEnd, x, right);
      [end, next] = [wordEnd, wordEnd + spaces.length];
      x = spaces ? this.advance(after, wordEnd, next) : after;
    }
    return [end, next];
  }

  /** A word that is wider than the line is cut between characters, and never before an accent. */
  private wordCut(start: number, wordEnd: number, x: number, right: number): [number, number] {
    let end = start;
    for (const [character] of this.text.slice(start, wordEnd).matchAll(/[^]\p{M}*/gu)) {
      x = this.advance(x, end, end + character.length);
      if (x > right && end > start) break;
      end += character.length;
    }
    return [end, end];
  }

  private extent(start: number, end: number, isFirst: boolean): { above: number; below: number } {
    let [ascent, below, leading] = [0, 0, 0];
    for (let index = this.spanAt(start), span; (span = this.spans[index]); index++) {
      const { font } = span.style;
      const face = faceFor(font);
      ascent = Math.max(ascent, face.ascent * font.size);
      below = Math.max(below, face.descent * font.size);
      leading = Math.max(leading, face.leading * font.size);
      if (span.end >= end) break;
    }
    const { lineSpacing = 'single', lineSpacingSize: size = 1 } = this.look.attributes;
    switch (isFirst ? 'single' : lineSpacing) {
      case 'single':
        return { above: leading + ascent, below };
      case 'one-and-a-half':
        return { above: leading + 1.5 * ascent, below };
      case 'double':
        return { above: leading + 2 * ascent, below };
      case 'proportional':
        return { above: leading + size * ascent, below };
      case 'at-least':
        return { above: Math.max(leading + ascent, size), below };
      case 'fixed':
        return { above: size, below };
    }
  }

  private spanAt(position: number): number {
    let [low, high] = [0, this.spans.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.spans[middle]?.end ?? 0) > position) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
