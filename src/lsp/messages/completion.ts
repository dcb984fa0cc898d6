import { CompletionItemKind } from 'vscode-languageserver/node';
import type { Caret } from '../knowledge.ts';
import { membersOf, type Offer, offer, symbolOffers, wordBefore } from '../offers.ts';
import { showableAt } from './mentions.ts';

/** In a `.lang` file: the keys that it lacks, and the names in a placeholder. */
export function completeMessages({ known, source, offset }: Caret): Offer | undefined {
  const { analysis } = known;
  const line = wordBefore(source, offset, /[^\r\n]/);
  const entries = analysis.phrasebook.files.find(
    (file) => file.source.path === source.path,
  )?.entries;
  const keys = known.mentions.filter(({ symbol }) => symbol.kind === 'translation');

  if (/^\s*[^\s=:#!]*$/.test(line)) {
    const lacking = keys.map(({ symbol }) => symbol.name).filter((key) => !entries?.has(key));
    const items = [...new Set(lacking)].map((label) => ({ label, kind: CompletionItemKind.Text }));
    return offer(line.trimStart(), items);
  }

  const [written, unitName, variable, word = ''] =
    /\{(?:(\w+):)?(?:(\w+)\.)?(\w*)$/.exec(line) ?? [];
  if (written === undefined) return undefined;
  const key = [...(entries?.values() ?? [])].findLast(({ span }) => span.start < offset)?.key;
  const { units } = analysis.symbols;
  const variables =
    unitName === undefined
      ? keys.flatMap((use) => (use.symbol.name === key ? showableAt(analysis, use) : []))
      : [...(units.get(unitName)?.variables.values() ?? [])];
  if (variable === undefined) {
    return offer(word, symbolOffers([...variables, ...(unitName ? [] : units.values())]));
  }
  const type = variables.find(({ name }) => name === variable)?.type;
  return offer(word, type ? membersOf(type, analysis.symbols, 'attribute') : []);
}
