/** What each element of a page puts in a sheet. */
import type { CellBorder, CellStyle } from '../../../csv/xlsx/write/index.ts';
import { familyOf } from '../../fonts/index.ts';
import type { Bounds, Color, PageElement, Pen, TextElement } from '../../layout/page.ts';
import { gapColors } from '../drawing.ts';
import { formatted } from './formats.ts';

export interface PlacedCell<Style = CellStyle> extends Bounds {
  /** A cell with none has only a background or borders. */
  readonly value: string | number | boolean | null;
  readonly style: Style;
}

/** A cell takes the background of the shape or frame behind it. Lines and images have no cells. */
export function cellsOf(elements: readonly PageElement[], locale: string): PlacedCell[] {
  const cells: PlacedCell[] = [];
  const backgrounds: (Bounds & { readonly background: Color | undefined })[] = [];
  for (const element of elements) {
    const { x, y, width, height } = element;
    if (element.kind === 'gap') {
      const style = {
        font: fontNames.sans,
        size: 9,
        italic: true,
        color: gapColors.text,
        fill: gapColors.background,
      };
      cells.push({ x, y, width, height, value: element.label, style });
    }
    if (element.kind === 'gap' || element.kind === 'line') continue;
    if (element.kind === 'text') {
      const behind =
        element.background ?? backgrounds.findLast((it) => holds(it, element))?.background;
      const cell = textCell(element, behind === undefined ? behind : overWhite(behind), locale);
      const hasBorder = Object.values(element.box.borders).some(Boolean);
      if (cell.value !== null || behind !== undefined || hasBorder) cells.push(cell);
    }
    if (element.background !== undefined) backgrounds.push(element);
  }
  return cells;
}

/** Whether the middle of the inner lies in the outer. */
function holds(outer: Bounds, inner: Bounds): boolean {
  const [x, y] = [inner.x + inner.width / 2 - outer.x, inner.y + inner.height / 2 - outer.y];
  return x >= 0 && x <= outer.width && y >= 0 && y <= outer.height;
}

const fontNames = { sans: 'Arial', serif: 'Times New Roman', monospace: 'Courier New' };
const rotations = { none: undefined, 'upside-down': undefined, left: 90, right: 180 };

function textCell(element: TextElement, fill: Color | undefined, locale: string): PlacedCell {
  const { x, y, width, height, text, horizontal, vertical } = element;
  const { font, underline, strikeThrough } = element.style;
  const { top, right, bottom, left } = element.box.borders;
  const typed = element.value && formatted(element.value, text, locale);
  const color = overWhite(element.style.color);
  const style: CellStyle = {
    format: typed ? typed.format : undefined,
    literal: !typed && /^\s*[=+\-@]/.test(text),
    font: fontNames[familyOf(font.family)],
    size: font.size,
    bold: font.bold,
    italic: font.italic,
    underline,
    strikeThrough,
    // Pale text was meant for an image behind it, which a sheet does not have.
    color: fill === undefined && /^#([ef].){3}$/.test(color) ? '#000000' : color,
    fill,
    borders: { top: border(top), right: border(right), bottom: border(bottom), left: border(left) },
    horizontal: horizontal === 'justified' ? 'justify' : horizontal,
    vertical: vertical === 'middle' ? 'center' : vertical,
    wraps: element.lines.length > 1 || text.includes('\n'),
    rotation: rotations[element.rotation],
  };
  return { x, y, width, height, value: typed?.value ?? (text === '' ? null : text), style };
}

function border(pen: Pen | undefined): CellBorder | undefined {
  if (!pen) return undefined;
  const weight = pen.width > 2 ? 'thick' : pen.width > 1 ? 'medium' : 'thin';
  return { style: pen.style === 'solid' ? weight : pen.style, color: overWhite(pen.color) };
}

/** A sheet's colours let nothing through. */
function overWhite(color: Color): Color {
  if (color.length === 7) return color;
  const opacity = parseInt(color.slice(7), 16) / 255;
  return color.slice(0, 7).replace(/\w\w/g, (channel) =>
    Math.round(255 - (255 - parseInt(channel, 16)) * opacity)
      .toString(16)
      .padStart(2, '0'),
  );
}
