import { PNG } from 'pngjs';
import { faceFor } from '../../../src/reports/fonts/index.ts';

export const sides = (value) => ({ top: value, right: value, bottom: value, left: value });
export const noBox = { padding: sides(0), borders: sides(undefined) };

export function page(...elements) {
  return { width: 300, height: 200, margins: sides(0), elements, dataSections: [] };
}

export function text(content, x, y, { font: chosen = {}, color = '#000000', ...more } = {}) {
  const font = { family: 'SansSerif', size: 10, bold: false, italic: false, ...chosen };
  const style = { font, color, underline: false, strikeThrough: false };
  const run = { text: content, x: 0, width: faceFor(font).widthOf(content, font.size), style };
  return {
    ...{ kind: 'text', section: 'detail', x, y, width: 100, height: 14, text: content, style },
    ...{ lines: [{ baseline: 10, runs: [run], wordSpacing: 0 }], box: noBox },
    ...{ horizontal: 'left', vertical: 'top', rotation: 'none', ...more },
  };
}

/** Red above, and clear below. */
export function png() {
  const data = Buffer.from([255, 0, 0, 255, 0, 0, 255, 0]);
  return PNG.sync.write(Object.assign(new PNG({ width: 1, height: 2 }), { data }));
}

export function image(bytes, x, y, format = 'png') {
  const drawn = { x, y, width: 40, height: 40 };
  const picture = { format, bytes, width: 1, height: 2 };
  return { kind: 'image', section: 'detail', ...drawn, drawn, picture, box: noBox };
}

export async function collect(chunks) {
  const all = [];
  for await (const chunk of chunks) all.push(Buffer.from(chunk));
  return Buffer.concat(all);
}
