import type { CompletionItem } from 'vscode-languageserver/node';
import { completeCode } from './code/completion.ts';
import { type Caret, languageOf } from './knowledge.ts';
import { completeMarkup } from './markup/completion.ts';
import { completeMessages } from './messages/completion.ts';
import { rangeOf } from './ranges.ts';

const completers = { code: completeCode, markup: completeMarkup, messages: completeMessages };

export function complete(caret: Caret): CompletionItem[] {
  const { source, offset } = caret;
  const { typed = '', items = [] } = completers[languageOf(source)](caret) ?? {};
  // Editors disagree on what a word is, and a key has dots in it.
  const range = rangeOf({ source, span: { start: offset - typed.length, end: offset } });
  const byLabel = new Map<string, CompletionItem>();
  for (const item of items) {
    if (!item.label || byLabel.has(item.label)) continue;
    byLabel.set(item.label, {
      ...item,
      sortText: String(byLabel.size).padStart(5, '0'),
      textEdit: { range, newText: item.label },
    });
  }
  return [...byLabel.values()];
}
