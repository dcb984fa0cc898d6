import type { Look } from '../look.ts';
import type { TextContent } from '../marks.ts';
import type { TextLine, TextRun } from '../page.ts';
import { type Line, StyledText } from './line-breaking.ts';

const leastLegibleSize = 4;

/** The size of a text's area: its bounds less the padding, turned with the text. */
export function textArea(
  { box, attributes }: Look,
  width: number,
  height: number,
): [number, number] {
  const { top, right, bottom, left } = box.padding;
  const [across, down] = [Math.max(0, width - left - right), Math.max(0, height - top - bottom)];
  const isTurned = attributes.rotation === 'left' || attributes.rotation === 'right';
  return isTurned ? [down, across] : [across, down];
}

/**
 * Breaks and aligns a text in its bounds. JasperReports shows nothing of a text whose first line is
 * higher than its bounds. Here that line is shown, since our fonts are not quite the designer's.
 * JasperReports also cuts a number short, which makes it another. Here it is set smaller.
 */
export function typeset(
  content: TextContent,
  look: Look,
  width: number,
  height: number,
  onMisfit: () => void,
): TextLine[] {
  const [across, down] = textArea(look, width, height);
  const { size } = look.style.font;
  let text = new StyledText(content, look);
  let broken = text.breakLines(0, across, down, true);
  const fits = () => broken.end === content.text.length && broken.height <= down;
  for (let smaller = size - 0.5; content.shrinks && smaller >= 1 && !fits(); smaller -= 0.5) {
    text = new StyledText(content, look, smaller / size);
    broken = text.breakLines(0, across, down, true);
  }
  if (cutsValue(content, broken.end)) {
    onMisfit();
    const before = content.value ? '' : content.text.slice(0, broken.end);
    const mostLines = broken.lines.length;
    const isWhole = () => broken.end === content.text.length && broken.lines.length <= mostLines;
    for (let smaller = size - 0.5; smaller >= leastLegibleSize && !isWhole(); smaller -= 0.5) {
      text = new StyledText(content, look, smaller / size);
      broken = text.breakLines(0, across, down, true);
    }
    if (!isWhole()) {
      const words = before.slice(0, before.lastIndexOf(' ') + 1);
      text = new StyledText({ text: `${words}###`, spans: undefined }, look);
      broken = text.breakLines(0, across, down, true);
    }
  }
  const share = { top: 0, middle: 0.5, bottom: 1 }[look.attributes.vertical ?? 'top'];
  const top = (down - broken.height) * share;
  return broken.lines.map((line) => align(text, line, look, across, top));
}

/** Whether a text that stops at `end` would show only a part of a number or a date. */
function cutsValue({ text, value }: TextContent, end: number): boolean {
  if (end >= text.length) return false;
  if (value) return value.kind !== 'boolean';
  const around = `${text.slice(Math.max(0, end - 2), end)}\n${text.slice(end, end + 2)}`;
  return /\d[-.,/:\u00a0\u202f]?\n[-.,/:\u00a0\u202f]?\d/.test(around);
}

function align(text: StyledText, line: Line, look: Look, across: number, top: number): TextLine {
  const { horizontal = 'left', rightIndent = 0 } = look.attributes;
  const runs: { -readonly [Key in keyof TextRun]: TextRun[Key] }[] = [];
  const right = text.advance(line.indent, line.start, line.end, (piece, x, width, span) => {
    const { style, rise, background } = span;
    const run = { text: piece, x, width, style };
    runs.push(rise || background ? { rise, background, ...run } : run);
  });
  const spare = across - rightIndent - right;
  const spacesIn = (run: TextRun) => run.text.split(' ').length - 1;
  const justifies = horizontal === 'justified' && !line.endsParagraph;
  const spaces = justifies ? runs.reduce((sum, run) => sum + spacesIn(run), 0) : 0;
  const wordSpacing = spaces > 0 ? spare / spaces : 0;
  let shift = horizontal === 'right' ? spare : horizontal === 'center' ? spare / 2 : 0;
  for (const run of runs) {
    const added = wordSpacing && wordSpacing * spacesIn(run);
    run.x += shift;
    run.width += added;
    shift += added;
  }
  return { baseline: top + line.baseline, runs, wordSpacing };
}
