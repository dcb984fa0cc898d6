import { createHash } from 'node:crypto';
import type { Face } from '../../fonts/index.ts';
import { lengthText } from '../paths.ts';
import { type PdfFile, type Reference, utf16Hex } from './file.ts';

const mostCodes = 0xfff0;

/**
 * The part of a face that a file uses. Each character gets a code of its own, so one that the face
 * lacks is drawn as a box but is still copied and found as itself.
 */
export class EmbeddedFont {
  /** In the order of their codes, which start at 1. */
  private readonly codes = new Map<string, string>();

  constructor(
    private readonly face: Face,
    readonly name: string,
  ) {}

  /** In hexadecimal. */
  encode(text: string): string {
    let encoded = '';
    for (const character of text) encoded += this.codes.get(character) ?? this.add(character);
    return encoded;
  }

  missingCharacters(): string[] {
    return [...this.codes.keys()].filter((character) => this.glyphOf(character).id === 0);
  }

  write(file: PdfFile): Reference {
    const { font } = this.face;
    const characters = [...this.codes.keys()];
    const glyphs = characters.map((character) => this.glyphOf(character));
    const subset = font.createSubset();
    const glyphIds = Buffer.alloc(2 + 2 * glyphs.length);
    glyphs.forEach(({ id }, at) => glyphIds.writeUInt16BE(subset.includeGlyph(id), 2 + 2 * at));
    const program = subset.encode();

    // A subset's name starts with six capitals that tell it from other subsets of the font.
    const digest = createHash('sha256').update(characters.join('')).digest().subarray(0, 6);
    const tag = String.fromCharCode(...digest.map((byte) => 65 + (byte % 26)));
    const name = `/${tag}+${font.postscriptName ?? this.name}`;
    const scaled = (...units: number[]) =>
      units.map((each) => lengthText((each * 1000) / font.unitsPerEm)).join(' ');
    const { minX, minY, maxX, maxY } = font.bbox;
    const descriptor = file.dictionary(
      `/Type/FontDescriptor/FontName${name}/Flags 4/FontBBox[${scaled(minX, minY, maxX, maxY)}]` +
        `/ItalicAngle ${lengthText(font.italicAngle)}/Ascent ${scaled(font.ascent)}` +
        `/Descent ${scaled(font.descent)}/CapHeight ${scaled(font.capHeight)}/StemV 80` +
        `/FontFile2 ${file.stream(`/Length1 ${program.length}`, program)}`,
    );
    const widths = glyphs.map(({ width }) => lengthText(width * 1000)).join(' ');
    const descendant = file.dictionary(
      `/Type/Font/Subtype/CIDFontType2/BaseFont${name}/FontDescriptor ${descriptor}` +
        '/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>' +
        `/W[1[${widths}]]/CIDToGIDMap ${file.stream('', glyphIds)}`,
    );
    return file.dictionary(
      `/Type/Font/Subtype/Type0/BaseFont${name}/Encoding/Identity-H` +
        `/DescendantFonts[${descendant}]/ToUnicode ${file.stream('', this.unicodeMap())}`,
    );
  }

  private glyphOf(character: string) {
    return this.face.glyph(character.codePointAt(0) ?? 0);
  }

  private add(character: string): string {
    if (this.codes.size >= mostCodes && character !== '\ufffd') return this.encode('\ufffd');
    const code = (this.codes.size + 1).toString(16).padStart(4, '0');
    this.codes.set(character, code);
    return code;
  }

  private unicodeMap(): string {
    const pairs = Array.from(
      this.codes,
      ([character, code]) => `<${code}><${utf16Hex(character)}>`,
    );
    const lines = [
      '/CIDInit /ProcSet findresource begin 12 dict begin begincmap',
      '/CIDSystemInfo <</Registry(Adobe)/Ordering(UCS)/Supplement 0>> def',
      '/CMapName /Adobe-Identity-UCS def /CMapType 2 def',
      '1 begincodespacerange <0000><ffff> endcodespacerange',
    ];
    while (pairs.length > 0) {
      // The format allows a hundred pairs in a block.
      const block = pairs.splice(0, 100);
      lines.push(`${block.length} beginbfchar`, ...block, 'endbfchar');
    }
    return [...lines, 'endcmap CMapName currentdict /CMap defineresource pop end end'].join('\n');
  }
}
