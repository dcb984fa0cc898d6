import { escapeText } from '../escapes.ts';

/** `#rrggbb` */
type Color = string;

export interface CellBorder {
  readonly style: 'thin' | 'medium' | 'thick' | 'dashed' | 'dotted' | 'double';
  readonly color: Color;
}

/** In the order that the format requires. */
const sides = ['left', 'right', 'top', 'bottom'] as const;

export interface CellStyle {
  /** A number format, such as `yyyy-mm-dd` or `#,##0.00`. */
  readonly format?: string;
  /** Marks text as if it had been typed after an apostrophe, so that it stays text when edited. */
  readonly literal?: boolean;
  readonly font?: string;
  readonly size?: number;
  readonly bold?: boolean;
  readonly italic?: boolean;
  readonly underline?: boolean;
  readonly strikeThrough?: boolean;
  readonly color?: Color;
  readonly fill?: Color;
  readonly borders?: Partial<Record<(typeof sides)[number], CellBorder>>;
  readonly horizontal?: 'left' | 'center' | 'right' | 'justify';
  readonly vertical?: 'top' | 'center' | 'bottom';
  readonly wraps?: boolean;
  /** 90 reads upwards, and 180 downwards. */
  readonly rotation?: number;
}

/** The lower ids stand for the formats that are built in. */
const firstFormatId = 164;

/** Numbers distinct texts in the order in which they first come. */
class Numbering extends Map<string, number> {
  numberOf(text: string): number {
    const number = this.get(text) ?? this.size;
    this.set(text, number);
    return number;
  }
}

/** Numbers the styles as cells use them. Pass the same object again: that is found quickest. */
export class StyleTable {
  private readonly byObject = new WeakMap<CellStyle, number>();
  private readonly styles = new Numbering();
  private readonly formats = new Numbering();
  private readonly fonts = new Numbering();
  private readonly fills = new Numbering();
  private readonly borders = new Numbering();

  constructor() {
    // Excel requires these two fills first, though no cell uses the second.
    for (const pattern of ['none', 'gray125']) {
      this.fills.numberOf(`<fill><patternFill patternType="${pattern}"/></fill>`);
    }
    this.indexOf({});
  }

  indexOf(style: CellStyle): number {
    let index = this.byObject.get(style);
    if (index === undefined) {
      index = this.styles.numberOf(this.styleXml(style));
      this.byObject.set(style, index);
    }
    return index;
  }

  /** The content of `styleSheet`. */
  xml(): string {
    const formats = Array.from(
      this.formats,
      ([code, at]) => `<numFmt numFmtId="${firstFormatId + at}" formatCode="${escapeText(code)}"/>`,
    );
    return [
      list('numFmts', formats),
      list('fonts', [...this.fonts.keys()]),
      list('fills', [...this.fills.keys()]),
      list('borders', [...this.borders.keys()]),
      list('cellStyleXfs', ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
      list('cellXfs', [...this.styles.keys()]),
      list('cellStyles', ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
    ].join('');
  }

  private styleXml(style: CellStyle): string {
    const { format, fill } = style;
    const formatId = format === undefined ? 0 : firstFormatId + this.formats.numberOf(format);
    const fontId = this.fonts.numberOf(fontXml(style));
    const fillId = fill === undefined ? 0 : this.fills.numberOf(fillXml(fill));
    const borderId = this.borders.numberOf(borderXml(style));
    const alignment = joined(
      style.horizontal && ` horizontal="${style.horizontal}"`,
      style.vertical && ` vertical="${style.vertical}"`,
      style.rotation !== undefined && ` textRotation="${style.rotation}"`,
      style.wraps && ' wrapText="1"',
    );
    return joined(
      `<xf numFmtId="${formatId}" fontId="${fontId}" fillId="${fillId}" borderId="${borderId}" xfId="0"`,
      formatId > 0 && ' applyNumberFormat="1"',
      fontId > 0 && ' applyFont="1"',
      fillId > 0 && ' applyFill="1"',
      borderId > 0 && ' applyBorder="1"',
      style.literal && ' quotePrefix="1"',
      alignment === '' ? '/>' : ` applyAlignment="1"><alignment${alignment}/></xf>`,
    );
  }
}

function fontXml({ font = 'Calibri', size = 11, color, ...style }: CellStyle): string {
  return joined(
    '<font>',
    style.bold && '<b/>',
    style.italic && '<i/>',
    style.strikeThrough && '<strike/>',
    style.underline && '<u/>',
    `<sz val="${Math.max(1, Math.min(409, size))}"/>`,
    color !== undefined && colorXml('color', color),
    `<name val="${escapeText(font)}"/></font>`,
  );
}

function fillXml(color: Color): string {
  return `<fill><patternFill patternType="solid">${colorXml('fgColor', color)}</patternFill></fill>`;
}

function borderXml({ borders = {} }: CellStyle): string {
  const edges = sides.map((side) => {
    const border = borders[side];
    if (!border) return `<${side}/>`;
    return `<${side} style="${border.style}">${colorXml('color', border.color)}</${side}>`;
  });
  return `<border>${edges.join('')}<diagonal/></border>`;
}

function colorXml(name: string, color: Color): string {
  return `<${name} rgb="FF${escapeText(color.slice(1).toUpperCase())}"/>`;
}

function joined(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('');
}

function list(name: string, items: readonly string[]): string {
  return items.length === 0 ? '' : `<${name} count="${items.length}">${items.join('')}</${name}>`;
}
