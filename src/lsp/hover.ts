import { type Hover, MarkupKind } from 'vscode-languageserver/node';
import type { AnySymbol, Span } from '../compiler/index.ts';
import { ruleFor, viewElements } from '../model/index.ts';
import { Site } from './code/site.ts';
import { commentOf, declarationOf } from './descriptions.ts';
import { type Caret, type Knowledge, languageOf, touches } from './knowledge.ts';
import { scanTags } from './markup/tags.ts';
import { rangeOf } from './ranges.ts';

interface Note {
  readonly span: Span;
  readonly paragraphs: readonly (string | undefined)[];
}

export function hover(caret: Caret): Hover | undefined {
  const { known, source, offset } = caret;
  const mention = known.mentionAt(source, offset);
  const fromTable = { code: aboutBuiltIn, markup: aboutElement, messages: () => undefined };
  const note = mention
    ? { span: mention.span, paragraphs: aboutSymbol(known, mention.symbol) }
    : fromTable[languageOf(source)](caret);
  const value = note?.paragraphs.filter(Boolean).join('\n\n');
  if (!note || !value) return undefined;
  return {
    contents: { kind: MarkupKind.Markdown, value },
    range: rangeOf({ source, span: note.span }),
  };
}

const code = (text: string) => `\`\`\`mez\n${text}\n\`\`\``;

/** A message is its author's text, and not Markdown. */
const literally = (text: string) => text.replace(/[\\`*_[\]<>&#|~]/g, '\\$&');

function aboutSymbol(known: Knowledge, symbol: AnySymbol): Note['paragraphs'] {
  if (symbol.kind === 'translation') {
    return known.analysis.phrasebook.files.map(({ locale, entries }) => {
      const entry = entries.get(symbol.name);
      return entry && `**${locale}**: ${literally(entry.value)}`;
    });
  }
  const view = known.viewOf(symbol);
  const members = symbol.kind === 'enum' ? [...symbol.members.keys()].join(', ') : '';
  return [code(declarationOf(symbol)), commentOf(symbol), literally(view?.path ?? members)];
}

function aboutBuiltIn(caret: Caret): Note | undefined {
  const site = new Site({ ...caret, offset: caret.offset + 1 });
  const at = site.tokens.findLastIndex(
    (token) => token.kind === 'name' && touches(token, caret.offset),
  );
  const name = site.tokens[at];
  if (!name) return undefined;
  const overloads = site.callablesAfter(at - 1).filter((each) => each.name === name.text);
  return { span: name, paragraphs: overloads.flatMap(({ label, doc }) => [code(label), doc]) };
}

function aboutElement({ source, offset }: Caret): Note | undefined {
  const tag = scanTags(source).tags.findLast(({ start }) => start < offset);
  const rule = tag && ruleFor(viewElements, tag.name.text);
  if (!rule) return undefined;
  if (touches(tag.name, offset)) return { span: tag.name, paragraphs: [rule.summary] };
  const name = tag.attributes.find((attribute) => touches(attribute.name, offset))?.name;
  const attribute = name && ruleFor(rule.attributes, name.text);
  if (!attribute) return undefined;
  const values = attribute.kind === 'choice' ? attribute.values : [];
  return {
    span: name,
    paragraphs: [attribute.summary, values.map((it) => `\`${it}\``).join(', ')],
  };
}
