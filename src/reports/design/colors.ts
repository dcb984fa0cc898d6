import type { Color } from '../layout/page.ts';

/** The names that JRXML takes, with the values of Java's `Color`. */
const named = new Map(
  Object.entries({
    black: '#000000',
    blue: '#0000ff',
    cyan: '#00ffff',
    darkgray: '#404040',
    gray: '#808080',
    green: '#00ff00',
    lightgray: '#c0c0c0',
    magenta: '#ff00ff',
    orange: '#ffc800',
    pink: '#ffafaf',
    red: '#ff0000',
    white: '#ffffff',
    yellow: '#ffff00',
  }),
);

export function parseColor(written: string): Color | undefined {
  const text = written.trim().toLowerCase();
  if (/^#[\da-f]{3}$/.test(text)) return text.replace(/\w/g, '$&$&');
  if (/^#[\da-f]{1,6}$/.test(text)) return `#${text.slice(1).padStart(6, '0')}`;
  if (/^\d{1,8}$/.test(text)) return `#${(Number(text) & 0xffffff).toString(16).padStart(6, '0')}`;
  const parts = /^rgba?\(([\d\s,.]+)\)$/.exec(text)?.[1]?.split(',').map(Number);
  if (!parts) return named.get(text);
  const [red = NaN, green = NaN, blue = NaN, alpha = 1] = parts;
  const bytes = alpha === 1 ? [red, green, blue] : [red, green, blue, alpha * 255];
  if (!bytes.every((byte) => byte <= 255)) return undefined;
  return `#${bytes.map((byte) => Math.round(byte).toString(16).padStart(2, '0')).join('')}`;
}
