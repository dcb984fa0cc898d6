import { CompletionItemKind } from 'vscode-languageserver/node';
import { type CheckedType, findMember } from '../../compiler/index.ts';
import { isToMany } from '../../model/index.ts';
import type { Caret } from '../project-index.ts';
import {
  membersOf,
  type Completions,
  completions,
  symbolItems,
  wordBefore,
} from '../completion-items.ts';
import { placeholderVariablesAt } from './mentions.ts';

/** In a `.lang` file: the keys that it lacks, and the names in a placeholder. */
export function completeMessages({ projectIndex, source, offset }: Caret): Completions | undefined {
  const { analysis } = projectIndex;
  const line = wordBefore(source, offset, /[^\r\n]/);
  const entries = analysis.messageCatalogue.files.find(
    (file) => file.source.path === source.path,
  )?.entries;
  const keys = projectIndex.mentions.filter(({ symbol }) => symbol.kind === 'translation');

  if (/^\s*[^\s=:#!]*$/.test(line)) {
    const lacking = keys.map(({ symbol }) => symbol.name).filter((key) => !entries?.has(key));
    const items = [...new Set(lacking)].map((label) => ({ label, kind: CompletionItemKind.Text }));
    return completions(line.trimStart(), items);
  }

  const [written, unitName, variable, dotted = '', word = ''] =
    /\{(?:(\w+):)?(?:(\w+)\.((?:\w+\.)*))?(\w*)$/.exec(line) ?? [];
  if (written === undefined) return undefined;
  const key = [...(entries?.values() ?? [])].findLast(({ span }) => span.start < offset)?.key;
  const { units } = analysis.symbols;
  const variables =
    unitName === undefined
      ? keys.flatMap((use) =>
          use.symbol.name === key ? placeholderVariablesAt(analysis, use) : [],
        )
      : [...(units.get(unitName)?.variables.values() ?? [])];
  if (variable === undefined) {
    return completions(word, symbolItems([...variables, ...(unitName ? [] : units.values())]));
  }
  const { symbols } = analysis;
  const memberOf = (owner: CheckedType | undefined, name: string) => {
    const object = owner?.kind === 'object' ? symbols.objects.get(owner.name) : undefined;
    return object && findMember(object, name);
  };
  let type = variables.find(({ name }) => name === variable)?.type;
  for (const step of dotted.split('.').slice(0, -1)) {
    const member = memberOf(type, step);
    const isToOne = member?.kind === 'relationship' && !isToMany(member.end);
    type = isToOne ? { kind: 'object', name: member.end.target } : undefined;
  }
  const showable = (type ? membersOf(type, symbols) : []).filter(({ label }) => {
    const member = memberOf(type, label);
    return member?.kind !== 'relationship' || !isToMany(member.end);
  });
  return completions(word, showable);
}
