/** Turns marks into the elements that outputs draw. */
import type { Content, ImageContent, Mark } from './marks.ts';
import type { Bounds, PageElement, Picture } from './page.ts';
import { typeset } from './text/typeset.ts';

/** Gives nothing for a line that has no pen. */
export function finishMark(
  mark: Mark,
  content: Content,
  onMisfit: () => void,
): PageElement | undefined {
  const { x, y, width, height, section, look } = mark;
  const { attributes, background, box, pen } = look;
  const placed = { x, y, width, height, section };
  switch (content.kind) {
    case 'text':
      return {
        kind: 'text',
        x,
        y,
        width,
        height,
        section,
        text: content.text,
        lines: typeset(content, look, width, height, onMisfit),
        style: look.style,
        horizontal: attributes.horizontal ?? 'left',
        vertical: attributes.vertical ?? 'top',
        rotation: attributes.rotation ?? 'none',
        background,
        box,
        value: content.value,
        link: content.link,
      };
    case 'image':
      return finishImage(mark, content);
    case 'line':
      return pen && { kind: 'line', direction: content.direction, pen, ...placed };
    case 'rectangle':
    case 'ellipse':
      return { kind: content.kind, radius: attributes.radius ?? 0, background, pen, ...placed };
    case 'frame': {
      const top = content.top ? box.borders.top : undefined;
      const bottom = content.bottom ? box.borders.bottom : undefined;
      const isWhole = content.top && content.bottom;
      const own = isWhole ? box : { ...box, borders: { ...box.borders, top, bottom } };
      return { kind: 'frame', background, box: own, ...placed };
    }
    case 'gap':
      return { kind: 'gap', label: content.label, ...placed };
  }
}

function finishImage(mark: Mark, { picture, link }: ImageContent): PageElement {
  const { x, y, width, height, section, look } = mark;
  const shared = { x, y, width, height, section, background: look.background, box: look.box };
  if (!picture) return { kind: 'frame', ...shared };
  return { kind: 'image', picture, drawn: drawnBounds(mark, picture), link, ...shared };
}

function drawnBounds({ look, ...mark }: Mark, picture: Picture): Bounds {
  const { top, right, bottom, left } = look.box.padding;
  const { scale = 'fit', imageHorizontal = 'left', imageVertical = 'top' } = look.attributes;
  const across = Math.max(0, mark.width - left - right);
  const down = Math.max(0, mark.height - top - bottom);
  const fitting = Math.min(across / picture.width, down / picture.height);
  const factor = scale === 'clip' ? 1 : scale === 'real' ? Math.min(1, fitting) : fitting;
  const [width, height] =
    scale === 'fill' ? [across, down] : [picture.width * factor, picture.height * factor];
  const shares = { left: 0, justified: 0, top: 0, center: 0.5, middle: 0.5, right: 1, bottom: 1 };
  return {
    x: mark.x + left + (across - width) * shares[imageHorizontal],
    y: mark.y + top + (down - height) * shares[imageVertical],
    width,
    height,
  };
}
