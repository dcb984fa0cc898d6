import { type Hover, MarkupKind } from 'vscode-languageserver/node';
import type { AnySymbol } from '../compiler/index.ts';
import { aboutCode } from './code/hover.ts';
import { commentOf, declarationOf } from './descriptions.ts';
import { type Caret, type Knowledge, languageOf } from './knowledge.ts';
import { aboutMarkup } from './markup/hover.ts';
import { aboutMessages } from './messages/hover.ts';
import { asCode, literally, type Note } from './note.ts';
import { rangeOf } from './ranges.ts';

const withoutSymbol = { code: aboutCode, markup: aboutMarkup, messages: aboutMessages };

export function hover(caret: Caret): Hover | undefined {
  const { known, source, offset } = caret;
  const mention = known.mentionAt(source, offset);
  const note = mention
    ? { span: mention.span, paragraphs: aboutSymbol(known, mention.symbol) }
    : withoutSymbol[languageOf(source)](caret);
  const value = note?.paragraphs.filter(Boolean).join('\n\n');
  if (!note || !value) return undefined;
  return {
    contents: { kind: MarkupKind.Markdown, value },
    range: rangeOf({ source, span: note.span }),
  };
}

function aboutSymbol(known: Knowledge, symbol: AnySymbol): Note['paragraphs'] {
  const { phrasebook, symbols } = known.analysis;
  if (symbol.kind === 'translation') {
    return phrasebook.files.map(({ locale, entries }) => {
      const entry = entries.get(symbol.name);
      return entry && `**${locale}**: ${literally(entry.value)}`;
    });
  }
  const user = symbol.kind === 'role' ? symbols.roles.get(symbol.name) : undefined;
  if (user) return [asCode(`${declarationOf(symbol)}\n${declarationOf(user)}`), commentOf(user)];
  const view = known.viewOf(symbol);
  const members = symbol.kind === 'enum' ? [...symbol.members.keys()].join(', ') : '';
  return [asCode(declarationOf(symbol)), commentOf(symbol), literally(view?.path ?? members)];
}
