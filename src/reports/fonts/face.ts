import { type Font, openSync } from 'fontkit';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { families, type Family } from './families.ts';

export interface Glyph {
  /** 0 is the box that stands for a character which the face lacks. */
  readonly id: number;
  /** As a part of the font's size. */
  readonly width: number;
}

const packages = {
  sans: () => createRequire(import.meta.url).resolve('@expo-google-fonts/arimo/package.json'),
  serif: () => createRequire(import.meta.url).resolve('@expo-google-fonts/tinos/package.json'),
  monospace: () =>
    createRequire(import.meta.url).resolve('@expo-google-fonts/cousine/package.json'),
};

/** Controls, joiners, soft hyphens and the like, which take no room. */
const invisible = /[\p{Cc}\p{Default_Ignorable_Code_Point}]/gu;

/** The characters that are drawn for a text. Accents join their letters where Unicode has the pair. */
export function visibleText(text: string): string {
  return /^[ -~]*$/.test(text) ? text : text.normalize('NFC').replace(invisible, '');
}

/** One font file. As in Java, there is no kerning and no ligature, so widths simply add up. */
export class Face {
  readonly font: Font;
  /** These three are parts of the font's size, and their sum is the height of a line. */
  readonly ascent: number;
  readonly descent: number;
  readonly leading: number;
  private readonly glyphs = new Map<number, Glyph>();

  constructor(
    readonly family: Family,
    bold: boolean,
    italic: boolean,
  ) {
    const { name } = families[family];
    const style = `${bold ? '700Bold' : '400Regular'}${italic ? '_Italic' : ''}`;
    this.font = openSync(join(dirname(packages[family]()), style, `${name}_${style}.ttf`)) as Font;
    const { ascent, descent, lineGap, unitsPerEm } = this.font;
    this.ascent = ascent / unitsPerEm;
    this.descent = -descent / unitsPerEm;
    this.leading = lineGap / unitsPerEm;
  }

  glyph(codePoint: number): Glyph {
    let glyph = this.glyphs.get(codePoint);
    if (!glyph) {
      const { font } = this;
      const isSpace = /\p{Zs}/u.test(String.fromCodePoint(codePoint));
      const drawn = isSpace && !font.hasGlyphForCodePoint(codePoint) ? 0x20 : codePoint;
      const { id, advanceWidth } = font.glyphForCodePoint(drawn);
      glyph = { id, width: advanceWidth / font.unitsPerEm };
      if (id !== 0) this.glyphs.set(codePoint, glyph);
    }
    return glyph;
  }

  /** In points, at a size in points. */
  widthOf(text: string, size: number): number {
    let width = 0;
    for (const character of visibleText(text)) {
      width += this.glyph(character.codePointAt(0) ?? 0).width;
    }
    return width * size;
  }
}
