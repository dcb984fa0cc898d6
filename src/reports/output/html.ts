/**
 * Each page is an inline SVG drawing, whose text can be selected and searched. It needs no style
 * attribute, style sheet or script, so it shows under a Content-Security-Policy that forbids them.
 */
import { families, type Family, familyOf, visibleText } from '../fonts/index.ts';
import type { Bounds, Page } from '../layout/page.ts';
import { draw, type Drawn, type DrawnImage, type DrawnText } from './drawing.ts';
import type { OutputOptions, Pages } from './options.ts';
import { lengthText, type Path } from './paths.ts';
import { pictureDigest } from './pictures.ts';

/**
 * Gives one `<svg class="report-page">` for each page, to put in a page that allows `data:` images.
 * Show them together, since an image is stored with the first page that has it.
 */
export async function* htmlFragment(
  pages: Pages,
  { firstPage = 1, labelOf = (number: number) => `Page ${number}` } = {},
): AsyncGenerator<string> {
  const stored = new Set<string>();
  let number = firstPage;
  for await (const page of pages) yield pageSvg(page, labelOf(number++), stored);
}

const policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

const styleSheet = `
body { margin: 0; background: #e5e5e5 }
.report-page { display: block; max-width: 100%; height: auto; margin: 16px auto; box-shadow: 0 1px 4px #0004 }
@page { margin: 0 }
@media print {
  body { background: none }
  .report-page { margin: 0; max-height: 100vh; box-shadow: none }
  .report-page + .report-page { break-before: page }
}`;

/** A whole file, which loads nothing else. */
export async function* htmlDocument(pages: Pages, options: OutputOptions): AsyncGenerator<Buffer> {
  const language = escapeHtml((options.locale ?? 'en').replaceAll('_', '-'));
  yield Buffer.from(`<!doctype html>
<html lang="${language}">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(options.title)}</title>
<style>${styleSheet}</style>
</head>
<body>
<main>
`);
  for await (const svg of htmlFragment(pages)) yield Buffer.from(svg);
  yield Buffer.from('</main>\n</body>\n</html>\n');
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function pageSvg({ width, height, elements }: Page, label: string, stored: Set<string>): string {
  const size = `width="${width}pt" height="${height}pt" viewBox="0 0 ${width} ${height}"`;
  let svg = `<svg class="report-page" role="group" aria-label="${escapeHtml(label)}" ${size}>`;
  svg += `<rect width="${width}" height="${height}" fill="#ffffff"/><g ${fontFamily('sans')}>`;
  for (const element of elements) {
    for (const drawn of draw(element)) svg += drawnSvg(drawn, stored);
  }
  return `${svg}</g></svg>\n`;
}

function drawnSvg(drawn: Drawn, stored: Set<string>): string {
  switch (drawn.kind) {
    case 'path':
      return pathSvg(drawn);
    case 'text':
      return textSvg(drawn);
    case 'image':
      return imageSvg(drawn, stored);
    case 'link': {
      const link = `href="${escapeHtml(drawn.address)}" aria-label="${escapeHtml(drawn.label)}"`;
      const area = `<rect ${boundsAttributes(drawn.bounds)} fill="transparent"/>`;
      return `<a ${link} target="_blank" rel="noopener noreferrer">${area}</a>`;
    }
  }
}

function fontFamily(family: Family): string {
  return `font-family='${families[family].css}'`;
}

function boundsAttributes(bounds: Bounds): string {
  const names = ['x', 'y', 'width', 'height'] as const;
  return names.map((name) => `${name}="${lengthText(bounds[name])}"`).join(' ');
}

function pathSvg({ segments, fill = 'none', stroke }: Path): string {
  const data = segments.map(([letter, ...points]) => letter + points.map(lengthText).join(' '));
  const dash = stroke?.dash.length ? ` stroke-dasharray="${stroke.dash.join(' ')}"` : '';
  const pen = stroke
    ? ` stroke="${escapeHtml(stroke.color)}" stroke-width="${lengthText(stroke.width)}"`
    : '';
  return `<path d="${data.join('')}" fill="${escapeHtml(fill)}"${pen}${dash}/>`;
}

/** `textLength` keeps a text to its measured width, whichever font the reader's machine has. */
function textSvg({ text, x, y, angle, width, wordSpacing, style: { font, color } }: DrawnText) {
  const family = familyOf(font.family);
  const attributes = [
    `x="${lengthText(x)}" y="${lengthText(y)}" font-size="${font.size}"`,
    `fill="${escapeHtml(color)}"`,
    family !== 'sans' && fontFamily(family),
    font.bold && 'font-weight="bold"',
    font.italic && 'font-style="italic"',
    wordSpacing !== 0 && `word-spacing="${lengthText(wordSpacing)}"`,
    angle !== 0 && `transform="rotate(${angle} ${lengthText(x)} ${lengthText(y)})"`,
    /^ | $| {2}/.test(text) && 'xml:space="preserve"',
    // The fonts lack these scripts, so their width was not measured.
    !/[\u0590-\u1cff\u2e80-\uffff]/.test(text) &&
      `textLength="${lengthText(width)}" lengthAdjust="spacingAndGlyphs"`,
  ];
  return `<text ${attributes.filter(Boolean).join(' ')}>${escapeHtml(visibleText(text))}</text>`;
}

/** An inner `svg` clips what it holds. */
function imageSvg({ picture, bounds, clip }: DrawnImage, stored: Set<string>): string {
  const id = `report-image-${pictureDigest(picture)}`;
  let definition = '';
  if (!stored.has(id)) {
    stored.add(id);
    const data = `data:image/${picture.format};base64,${Buffer.from(picture.bytes).toString('base64')}`;
    const image = `<image width="1" height="1" preserveAspectRatio="none" href="${data}"/>`;
    definition = `<symbol id="${id}" viewBox="0 0 1 1" preserveAspectRatio="none">${image}</symbol>`;
  }
  const within = boundsAttributes({ ...bounds, x: bounds.x - clip.x, y: bounds.y - clip.y });
  return `${definition}<svg ${boundsAttributes(clip)} aria-hidden="true"><use href="#${id}" ${within}/></svg>`;
}
