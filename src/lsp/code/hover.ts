import { namesUnder, type Token } from '../../compiler/index.ts';
import { type Caret, touches } from '../knowledge.ts';
import { aboutId, asCode, asList, id, type Note } from '../note.ts';
import { findNameSpace } from './name-spaces.ts';
import { Site } from './site.ts';

/** Of what the language provides: a name space, a built-in, an annotation, or `_id`. */
export function aboutCode(caret: Caret): Note | undefined {
  const site = new Site({ ...caret, offset: caret.offset + 1 });
  const at = site.tokens.findLastIndex(
    (token) => (token.kind === 'name' || token.kind === 'string') && touches(token, caret.offset),
  );
  const token = site.tokens[at];
  if (!token) return undefined;
  if (token.kind === 'string') {
    const namesAttribute = site.argumentAfter(at - 1).some(({ takes }) => takes === 'attribute');
    return namesAttribute && token.text === id.name ? aboutId(token) : undefined;
  }
  if (token.text === id.name) return aboutId(token);
  if (/^\s*:/.test(caret.source.text.slice(token.end))) return aboutNameSpace(token);
  const overloads = site.callablesAfter(at - 1).filter(({ name }) => name === token.text);
  return { span: token, paragraphs: overloads.flatMap(({ label, doc }) => [asCode(label), doc]) };
}

function aboutNameSpace(owner: Token): Note | undefined {
  const found = findNameSpace(owner.text);
  return found && { span: owner, paragraphs: [found.doc, asList(namesUnder(found.prefix))] };
}
