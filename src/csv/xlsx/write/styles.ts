import { escapeText } from '../escapes.ts';

export interface CellStyle {
  /** A number format, such as `yyyy-mm-dd` or `#,##0.00`. */
  readonly format?: string;
  readonly bold?: boolean;
  /** Marks text as if it had been typed after an apostrophe, so that it stays text when edited. */
  readonly literal?: boolean;
}

/** The lower ids stand for the formats that are built in. */
const firstFormatId = 164;

/** Numbers the styles as cells use them. Pass the same object again: that is found quickest. */
export class StyleTable {
  private readonly byObject = new WeakMap<CellStyle, number>();
  private readonly byXml = new Map<string, number>();
  private readonly formats: string[] = [];

  constructor() {
    this.indexOf({});
  }

  indexOf(style: CellStyle): number {
    let index = this.byObject.get(style);
    if (index === undefined) {
      const xml = this.styleXml(style);
      index = this.byXml.get(xml) ?? this.byXml.size;
      this.byXml.set(xml, index);
      this.byObject.set(style, index);
    }
    return index;
  }

  /** The content of `styleSheet`. Excel requires the two fills, though no cell uses them. */
  xml(): string {
    const font = (weight: string) => `<font>${weight}<sz val="11"/><name val="Calibri"/></font>`;
    const fill = (pattern: string) => `<fill><patternFill patternType="${pattern}"/></fill>`;
    const formats = this.formats.map(
      (code, at) => `<numFmt numFmtId="${firstFormatId + at}" formatCode="${escapeText(code)}"/>`,
    );
    return [
      list('numFmts', formats),
      list('fonts', [font(''), font('<b/>')]),
      list('fills', [fill('none'), fill('gray125')]),
      list('borders', ['<border><left/><right/><top/><bottom/><diagonal/></border>']),
      list('cellStyleXfs', ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
      list('cellXfs', [...this.byXml.keys()]),
      list('cellStyles', ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
    ].join('');
  }

  private styleXml({ format, bold, literal }: CellStyle): string {
    if (format !== undefined && !this.formats.includes(format)) this.formats.push(format);
    const formatId = format === undefined ? 0 : firstFormatId + this.formats.indexOf(format);
    const options = [
      format !== undefined && ' applyNumberFormat="1"',
      bold && ' applyFont="1"',
      literal && ' quotePrefix="1"',
    ];
    return `<xf numFmtId="${formatId}" fontId="${bold ? 1 : 0}" fillId="0" borderId="0" xfId="0"${options.filter(Boolean).join('')}/>`;
  }
}

function list(name: string, items: readonly string[]): string {
  return items.length === 0 ? '' : `<${name} count="${items.length}">${items.join('')}</${name}>`;
}
