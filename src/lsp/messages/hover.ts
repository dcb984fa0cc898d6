import { placeholderPattern } from '../../compiler/index.ts';
import { type Caret, touches } from '../knowledge.ts';
import { aboutId, id, type Note } from '../note.ts';

/** Of the one name in a placeholder that has no symbol. */
export function aboutMessages({ source, offset }: Caret): Note | undefined {
  for (const { 0: written, 3: dotted, index } of source.text.matchAll(placeholderPattern)) {
    const end = index + written.length - 1;
    const span = { start: end - id.name.length, end };
    if (dotted?.endsWith(`.${id.name}`) && touches(span, offset)) return aboutId(span);
  }
  return undefined;
}
