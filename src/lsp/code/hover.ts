import { namesUnder, type Token } from '../../compiler/index.ts';
import { type Caret, touches } from '../project-index.ts';
import { hoverForId, asCode, asList, id, type HoverText } from '../hover-text.ts';
import { findNameSpace } from './name-spaces.ts';
import { CaretContext } from './caret-context.ts';

/** Hover text for what the language provides: a name space, a built-in, an annotation, or `_id`. */
export function hoverInCode(caret: Caret): HoverText | undefined {
  const caretContext = new CaretContext({ ...caret, offset: caret.offset + 1 });
  const at = caretContext.tokens.findLastIndex(
    (token) => (token.kind === 'name' || token.kind === 'string') && touches(token, caret.offset),
  );
  const token = caretContext.tokens[at];
  if (!token) return undefined;
  if (token.kind === 'string') {
    const namesAttribute = caretContext
      .argumentAfter(at - 1)
      .some(({ takes }) => takes === 'attribute');
    return namesAttribute && token.text === id.name ? hoverForId(token) : undefined;
  }
  if (token.text === id.name) return hoverForId(token);
  if (/^\s*:/.test(caret.source.text.slice(token.end))) return hoverForNameSpace(token);
  const overloads = caretContext.callablesAfter(at - 1).filter(({ name }) => name === token.text);
  return { span: token, paragraphs: overloads.flatMap(({ label, doc }) => [asCode(label), doc]) };
}

function hoverForNameSpace(owner: Token): HoverText | undefined {
  const found = findNameSpace(owner.text);
  return found && { span: owner, paragraphs: [found.doc, asList(namesUnder(found.prefix))] };
}
