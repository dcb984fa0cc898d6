import { placeholderPattern } from '../../compiler/index.ts';
import { type Caret, touches } from '../project-index.ts';
import { hoverForId, id, type HoverText } from '../hover-text.ts';

/** Hover text for `_id`, the only name in a placeholder that has no symbol. */
export function hoverInMessages({ source, offset }: Caret): HoverText | undefined {
  for (const { 0: written, 3: dotted, index } of source.text.matchAll(placeholderPattern)) {
    const end = index + written.length - 1;
    const span = { start: end - id.name.length, end };
    if (dotted?.endsWith(`.${id.name}`) && touches(span, offset)) return hoverForId(span);
  }
  return undefined;
}
