/** Reduces a page to paths, texts, images and links, which PDF and HTML then draw alike. */
import { faceFor } from '../fonts/index.ts';
import type {
  Bounds,
  GapElement,
  LineElement,
  PageElement,
  Picture,
  TextElement,
  TextStyle,
} from '../layout/page.ts';
import { borders, edge, filled, inset, line, type Path } from './paths.ts';

export interface DrawnText {
  readonly kind: 'text';
  readonly text: string;
  /** Where the baseline starts. */
  readonly x: number;
  readonly y: number;
  /** In degrees, clockwise. */
  readonly angle: number;
  readonly width: number;
  readonly wordSpacing: number;
  readonly style: TextStyle;
}

export interface DrawnImage {
  readonly kind: 'image';
  readonly picture: Picture;
  readonly bounds: Bounds;
  readonly clip: Bounds;
}

export interface DrawnLink {
  readonly kind: 'link';
  readonly bounds: Bounds;
  readonly address: string;
  readonly label: string;
}

export type Drawn = Path | DrawnText | DrawnImage | DrawnLink;

export function draw(element: PageElement): Drawn[] {
  switch (element.kind) {
    case 'text':
    case 'image':
    case 'frame':
      return [
        ...filled(element, element.background),
        ...(element.kind === 'text' ? text(element) : []),
        ...(element.kind === 'image'
          ? [
              {
                kind: 'image',
                picture: element.picture,
                bounds: element.drawn,
                clip: inset(element, element.box.padding),
              } as const,
            ]
          : []),
        ...borders(element, element.box),
        ...link(element),
      ];
    case 'line':
      return straightLine(element);
    case 'rectangle':
    case 'ellipse': {
      const { pen, background } = element;
      const radius = element.kind === 'ellipse' ? Infinity : element.radius;
      return [...filled(element, background, radius), ...(pen ? edge(pen, element, radius) : [])];
    }
    case 'gap':
      return gap(element);
  }
}

function straightLine({ x, y, width, height, direction, pen }: LineElement): Path[] {
  if (height <= 1) return line(pen, x, y + height / 2, x + width, y + height / 2);
  if (width <= 1) return line(pen, x + width / 2, y, x + width / 2, y + height);
  const [start, end] = direction === 'down' ? [y, y + height] : [y + height, y];
  return line(pen, x, start, x + width, end);
}

function link(element: PageElement): DrawnLink[] {
  const written = 'link' in element ? element.link : undefined;
  if (written === undefined || !URL.canParse(written)) return [];
  const { protocol, href: address } = new URL(written);
  if (!['http:', 'https:', 'mailto:'].includes(protocol)) return [];
  const label = (element.kind === 'text' && element.text) || address;
  return [{ kind: 'link', bounds: element, address, label }];
}

const angles = { none: 0, right: 90, 'upside-down': 180, left: 270 };

function text(element: TextElement): Drawn[] {
  const area = inset(element, element.box.padding);
  const angle = angles[element.rotation];
  const place = (along: number, down: number): [x: number, y: number] => {
    if (angle === 0) return [area.x + along, area.y + down];
    if (angle === 90) return [area.x + area.width - down, area.y + along];
    if (angle === 180) return [area.x + area.width - along, area.y + area.height - down];
    return [area.x + down, area.y + area.height - along];
  };
  const drawn: Drawn[] = [];
  for (const { baseline, runs, wordSpacing } of element.lines) {
    for (const { text, x: start, width, style, rise = 0, background } of runs) {
      const { size } = style.font;
      /** The strip of the run between two heights below the baseline, as parts of the font's size. */
      const strip = (top: number, bottom: number): Bounds => {
        const [x1, y1] = place(start, baseline - rise + top * size);
        const [x2, y2] = place(start + width, baseline - rise + bottom * size);
        return { x: x1, y: y1, width: x2 - x1, height: y2 - y1 };
      };
      if (background !== undefined) {
        const { ascent, descent } = faceFor(style.font);
        drawn.push(...filled(strip(-ascent, descent), background));
      }
      const [x, y] = place(start, baseline - rise);
      if (text !== '') drawn.push({ kind: 'text', text, x, y, angle, width, wordSpacing, style });
      if (style.underline) drawn.push(...filled(strip(0.1, 0.16), style.color));
      if (style.strikeThrough) drawn.push(...filled(strip(-0.3, -0.24), style.color));
    }
  }
  return drawn;
}

const gapFont = { family: 'SansSerif', bold: false, italic: true };
export const gapColors = { text: '#595959', background: '#f5f5f5' };

function gap(element: GapElement): Drawn[] {
  const { label } = element;
  const unitWidth = faceFor(gapFont).widthOf(label, 1);
  const size = Math.max(3, Math.min(9, element.height - 2, (element.width - 4) / unitWidth));
  const [width, color] = [unitWidth * size, gapColors.text];
  const style = { font: { size, ...gapFont }, color, underline: false, strikeThrough: false };
  const x = element.x + Math.max(0, element.width - width) / 2;
  const y = element.y + element.height / 2 + size / 3;
  return [
    ...filled(element, gapColors.background),
    ...edge({ width: 0.5, style: 'dashed', color }, element),
    { kind: 'text', text: label, x, y, angle: 0, width, wordSpacing: 0, style },
  ];
}
