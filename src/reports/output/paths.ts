/** The outlines of shapes, and the strokes of pens. */
import type { Bounds, Box, Color, Pen, Sides } from '../layout/page.ts';

/** A move, a line, a cubic curve or the closing line, by SVG's letter, and then its coordinates. */
export type Segment = readonly ['M' | 'L' | 'C' | 'Z', ...number[]];

export interface Stroke {
  readonly width: number;
  readonly color: Color;
  /** The lengths of a dash and of a gap. A solid stroke has none. */
  readonly dash: readonly number[];
}

export interface Path {
  readonly kind: 'path';
  readonly segments: readonly Segment[];
  readonly fill?: Color;
  readonly stroke?: Stroke;
}

/** A length as both PDF and SVG read it. */
export function lengthText(value: number): string {
  return String(Math.round(value * 1000) / 1000);
}

export function inset({ x, y, width, height }: Bounds, by: Sides<number> | number): Bounds {
  const { top, right, bottom, left } =
    typeof by === 'number' ? { top: by, right: by, bottom: by, left: by } : by;
  return { x: x + left, y: y + top, width: width - left - right, height: height - top - bottom };
}

/** How far from a corner the control points of a quarter ellipse lie, as a part of its radius. */
const control = 1 - (4 / 3) * (Math.SQRT2 - 1);

/** A rectangle, whose corners are rounded by the radius. An infinite radius makes an ellipse. */
function outline({ x, y, width, height }: Bounds, radius = 0): Segment[] {
  const [right, bottom] = [x + width, y + height];
  // prettier-ignore
  if (radius <= 0) return [['M', x, y], ['L', right, y], ['L', right, bottom], ['L', x, bottom], ['Z']];
  const [rx, ry] = [Math.min(radius, width / 2), Math.min(radius, height / 2)];
  const [cx, cy] = [rx * control, ry * control];
  return [
    ['M', x + rx, y],
    ['L', right - rx, y],
    ['C', right - cx, y, right, y + cy, right, y + ry],
    ['L', right, bottom - ry],
    ['C', right, bottom - cy, right - cx, bottom, right - rx, bottom],
    ['L', x + rx, bottom],
    ['C', x + cx, bottom, x, bottom - cy, x, bottom - ry],
    ['L', x, y + ry],
    ['C', x, y + cy, x + cx, y, x + rx, y],
    ['Z'],
  ];
}

/** A double pen draws two thin strokes, so it asks for the segments moved to either side. */
function stroked(pen: Pen, segmentsAt: (offset: number) => Segment[]): Path[] {
  const { color, style } = pen;
  const width = style === 'double' ? pen.width / 3 : pen.width;
  const dash =
    style === 'dashed' ? [5 * width, 3 * width] : style === 'dotted' ? [width, width] : [];
  return (style === 'double' ? [-width, width] : [0]).map((offset) => ({
    kind: 'path',
    segments: segmentsAt(offset),
    stroke: { width, color, dash },
  }));
}

export function line(pen: Pen, x1: number, y1: number, x2: number, y2: number): Path[] {
  const length = Math.hypot(x2 - x1, y2 - y1) || 1;
  return stroked(pen, (offset) => {
    const [dx, dy] = [((y1 - y2) / length) * offset, ((x2 - x1) / length) * offset];
    return [
      ['M', x1 + dx, y1 + dy],
      ['L', x2 + dx, y2 + dy],
    ];
  });
}

export function edge(pen: Pen, bounds: Bounds, radius = 0): Path[] {
  return stroked(pen, (offset) => outline(inset(bounds, offset), radius));
}

/** Where the pens differ, the top and the bottom reach over the sides, which fills the corners. */
export function borders(bounds: Bounds, box: Box): Path[] {
  const { x, y, width, height } = bounds;
  const { top, right, bottom, left } = box.borders;
  const isLikeTop = (pen: Pen | undefined) =>
    pen?.width === top?.width && pen?.style === top?.style && pen?.color === top?.color;
  if (top && [right, bottom, left].every(isLikeTop)) return edge(top, bounds);
  const [start, end] = [x - (left?.width ?? 0) / 2, x + width + (right?.width ?? 0) / 2];
  return [
    ...(left ? line(left, x, y, x, y + height) : []),
    ...(right ? line(right, x + width, y, x + width, y + height) : []),
    ...(top ? line(top, start, y, end, y) : []),
    ...(bottom ? line(bottom, start, y + height, end, y + height) : []),
  ];
}

export function filled(bounds: Bounds, fill: Color | undefined, radius = 0): Path[] {
  return fill === undefined ? [] : [{ kind: 'path', segments: outline(bounds, radius), fill }];
}
