import type { CompletionItem } from 'vscode-languageserver/node';
import { completeCode } from './code/completion.ts';
import { type Caret, languageOf } from './project-index.ts';
import { completeMarkup } from './markup/completion.ts';
import { completeMessages } from './messages/completion.ts';
import { rangeOf } from './ranges.ts';

const completers = { code: completeCode, markup: completeMarkup, messages: completeMessages };

/**
 * The characters that trigger completion. A `<` starts an element in a view, but only compares in
 * code.
 */
const triggers = {
  code: ['.', ':', '@', '"'],
  markup: ['.', ':', '"', '<', '/'],
  messages: ['.', ':', '{'],
};

export const triggerCharacters = [...new Set(Object.values(triggers).flat())];

const entities = new Map(Object.entries({ '&': 'amp', '<': 'lt', '"': 'quot', "'": 'apos' }));

/** A role or a file may have any name, such as "M&E Officer". */
function inXml(label: string): string {
  return label.replace(/[&<"']/g, (character) => `&${entities.get(character) ?? ''};`);
}

export function complete(caret: Caret, trigger: string | undefined): CompletionItem[] {
  const { source, offset } = caret;
  const language = languageOf(source);
  if (trigger !== undefined && !triggers[language].includes(trigger)) return [];
  const { typed = '', items = [] } = completers[language](caret) ?? {};
  // Editors disagree on what a word is, and a key has dots in it.
  const range = rangeOf({ source, span: { start: offset - typed.length, end: offset } });
  const byLabel = new Map<string, CompletionItem>();
  for (const item of items) {
    if (!item.label || byLabel.has(item.label)) continue;
    byLabel.set(item.label, {
      ...item,
      sortText: String(byLabel.size).padStart(5, '0'),
      textEdit: { range, newText: language === 'markup' ? inXml(item.label) : item.label },
    });
  }
  return [...byLabel.values()];
}
