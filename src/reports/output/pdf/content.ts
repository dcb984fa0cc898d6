/** The operators that paint a page. They take lengths from the top left, as the layout does. */
import { faceFor, visibleText } from '../../fonts/index.ts';
import type { Color } from '../../layout/page.ts';
import type { DrawnImage, DrawnText } from '../drawing.ts';
import { lengthText, type Path } from '../paths.ts';
import type { Resources } from './resources.ts';

export function lengths(...values: readonly number[]): string {
  return values.map(lengthText).join(' ');
}

/** PDF counts upwards from the bottom, so every page starts by turning that over. */
export function pageStart(height: number): string {
  return `1 0 0 -1 0 ${lengthText(height)} cm\n`;
}

export function paint(drawn: Path | DrawnText | DrawnImage, resources: Resources): string {
  if (drawn.kind === 'path') return `q ${path(drawn, resources)} Q\n`;
  return `q ${drawn.kind === 'text' ? text(drawn, resources) : image(drawn, resources)} Q\n`;
}

function color(hex: Color, operator: 'rg' | 'RG', resources: Resources): string {
  const byte = (at: number) => parseInt(hex.slice(at, at + 2), 16);
  const opacity = hex.length > 7 ? `/${resources.opacity(byte(7))} gs ` : '';
  return `${opacity}${lengths(byte(1) / 255, byte(3) / 255, byte(5) / 255)} ${operator}`;
}

const operators = { M: 'm', L: 'l', C: 'c', Z: 'h' };

function path({ segments, fill, stroke }: Path, resources: Resources): string {
  const data = segments.map(([letter, ...points]) => `${lengths(...points)} ${operators[letter]}`);
  if (!stroke) return `${color(fill ?? '#000000', 'rg', resources)} ${data.join(' ')} f`;
  const pen = `${lengthText(stroke.width)} w [${lengths(...stroke.dash)}] 0 d`;
  return `${color(stroke.color, 'RG', resources)} ${pen} ${data.join(' ')} S`;
}

function text(drawn: DrawnText, resources: Resources): string {
  const { x, y, angle, wordSpacing, style } = drawn;
  const font = resources.font(faceFor(style.font));
  const visible = visibleText(drawn.text);
  // PDF's own word spacing does not apply to codes of two bytes, so the words are moved apart.
  const words = wordSpacing === 0 ? [visible] : visible.split(/(?<= )/);
  const gap = lengthText((-1000 * wordSpacing) / style.font.size);
  const shown = words.map((word) => `<${font.encode(word)}>`).join(gap);
  const [cos, sin] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
  const place = `/${font.name} ${lengthText(style.font.size)} Tf ${lengths(cos, sin, sin, -cos, x, y)} Tm`;
  return `${color(style.color, 'rg', resources)} BT ${place} [${shown}] TJ ET`;
}

function image({ picture, bounds, clip }: DrawnImage, resources: Resources): string {
  const { x, y, width, height } = bounds;
  const area = `${lengths(clip.x, clip.y, clip.width, clip.height)} re W n`;
  return `${area} ${lengths(width, 0, 0, -height, x, y + height)} cm /${resources.image(picture)} Do`;
}
