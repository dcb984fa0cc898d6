import { type Hover, MarkupKind } from 'vscode-languageserver/node';
import type { AnySymbol } from '../compiler/index.ts';
import { hoverInCode } from './code/hover.ts';
import { commentOf, declarationOf } from './descriptions.ts';
import { type Caret, type ProjectIndex, languageOf } from './project-index.ts';
import { hoverInMarkup } from './markup/hover.ts';
import { hoverInMessages } from './messages/hover.ts';
import { asCode, escapeMarkdown, type HoverText } from './hover-text.ts';
import { rangeOf } from './ranges.ts';

const withoutSymbol = { code: hoverInCode, markup: hoverInMarkup, messages: hoverInMessages };

export function hover(caret: Caret): Hover | undefined {
  const { projectIndex, source, offset } = caret;
  const mention = projectIndex.mentionAt(source, offset);
  const hoverText = mention
    ? { span: mention.span, paragraphs: hoverForSymbol(projectIndex, mention.symbol) }
    : withoutSymbol[languageOf(source)](caret);
  const value = hoverText?.paragraphs.filter(Boolean).join('\n\n');
  if (!hoverText || !value) return undefined;
  return {
    contents: { kind: MarkupKind.Markdown, value },
    range: rangeOf({ source, span: hoverText.span }),
  };
}

function hoverForSymbol(projectIndex: ProjectIndex, symbol: AnySymbol): HoverText['paragraphs'] {
  const { messageCatalogue, symbols } = projectIndex.analysis;
  if (symbol.kind === 'translation') {
    return messageCatalogue.files.map(({ locale, entries }) => {
      const entry = entries.get(symbol.name);
      return entry && `**${locale}**: ${escapeMarkdown(entry.value)}`;
    });
  }
  const user = symbol.kind === 'role' ? symbols.roles.get(symbol.name) : undefined;
  if (user) return [asCode(`${declarationOf(symbol)}\n${declarationOf(user)}`), commentOf(user)];
  const view = projectIndex.viewOf(symbol);
  const members = symbol.kind === 'enum' ? [...symbol.members.keys()].join(', ') : '';
  return [asCode(declarationOf(symbol)), commentOf(symbol), escapeMarkdown(view?.path ?? members)];
}
