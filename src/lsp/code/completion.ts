import { type CompletionItem, CompletionItemKind } from 'vscode-languageserver/node';
import { keywords, nameSpaces } from '../../compiler/index.ts';
import { primitives, triggerEvents } from '../../model/index.ts';
import type { Caret } from '../knowledge.ts';
import {
  documented,
  membersOf,
  type Offer,
  offer,
  symbolOffers,
  translationKeys,
  wordBefore,
  words,
} from '../offers.ts';
import type { Callable } from './callables.ts';
import { findNameSpace } from './name-spaces.ts';
import { Site } from './site.ts';
import { isInComment, isInString, isQualifier } from './tokens.ts';

const { Keyword, Module, Value, Function: Callee } = CompletionItemKind;

export function completeCode(caret: Caret): Offer | undefined {
  const { source, offset } = caret;
  const site = new Site(caret);
  const last = site.tokens.length - 1;
  const token = site.tokens[last];
  if (token && isInString(source, token, offset)) {
    const typed = source.text.slice(token.start + 1, offset);
    return token.kind === 'raw-string' ? undefined : offer(typed, inString(site, last - 1));
  }
  const typed = wordBefore(source, offset);
  if (isInComment(source, token, offset) || /^\d/.test(typed)) return undefined;
  return offer(typed, afterToken(site, typed ? last - 1 : last, offset - typed.length));
}

function callableOffers(callables: readonly Callable[]): CompletionItem[] {
  return callables.map(({ name, label, doc }) => ({
    ...documented(name, Callee, doc),
    detail: label,
  }));
}

function inString(site: Site, last: number): CompletionItem[] {
  const { analysis } = site;
  return site.argumentAfter(last).flatMap(({ takes, object }) => {
    if (takes === 'key') return translationKeys(analysis);
    if (takes === 'role-name') return words(analysis.symbols.roles.keys(), Value);
    if (takes !== 'attribute') return [];
    // Without a receiver, the attribute is of the argument before it.
    return membersOf(object ?? site.typeAt(last - 1), analysis.symbols, 'attribute');
  });
}

function afterToken(site: Site, last: number, start: number): CompletionItem[] {
  const { tokens, analysis, source } = site;
  const { symbols } = analysis;
  const [before, token] = [tokens[last - 1], tokens[last]];
  const callables = callableOffers(site.callablesAfter(last));

  if (token?.kind === '@') return callables;
  if (token?.kind === '.') {
    const type = site.typeAt(last - 1);
    const enumeration = type.kind === 'unknown' ? symbols.enums.get(before?.text ?? '') : undefined;
    return [
      ...symbolOffers(enumeration?.members.values() ?? []),
      ...membersOf(type, symbols),
      ...callables,
    ];
  }
  if (isQualifier(tokens, last)) {
    const variables = symbols.units.get(before?.text ?? '')?.variables.values() ?? [];
    return [...callables, ...symbolOffers(variables)];
  }
  for (const { takes, object } of site.argumentAfter(last)) {
    if (takes === 'selector') return callables;
    if (object && takes === 'member') return membersOf(object, symbols);
    if (object && takes === 'relationship') return membersOf(object, symbols, 'relationship');
  }
  const sameLine = !/[\r\n]/.test(source.text.slice(token?.end, start));
  // A closing quote asks for a list, as an opening one does.
  if (sameLine && token?.kind === 'string') return [];
  // After a type comes a new name. After a brace, a list would open whenever a block is begun.
  if (sameLine && token?.kind === '{' && token.end === start && tokens.length === last + 1)
    return [];
  if (sameLine && (token?.kind === 'name' || token?.kind === ']')) {
    if (token.text === 'persistent') return words(['object'], Keyword);
    return site.inside() === 'object' && before?.kind === 'name' ? words(['via'], Keyword) : [];
  }
  return atLarge(site, callables);
}

function atLarge(site: Site, functions: readonly CompletionItem[]): CompletionItem[] {
  const { objects, enums, units } = site.analysis.symbols;
  const types = [
    ...words(primitives, Keyword),
    ...symbolOffers([...objects.values(), ...enums.values()]),
  ];
  switch (site.inside()) {
    case 'function': {
      const { locals, home } = site.surroundings;
      return [
        ...symbolOffers([...locals.toReversed(), ...(home?.variables.values() ?? [])]),
        ...functions,
        ...types,
        ...symbolOffers(units.values()),
        ...nameSpaces().map((name) => documented(name, Module, findNameSpace(name)?.doc)),
        ...words(keywords, Keyword),
      ];
    }
    case 'object':
      return [...types, ...words(triggerEvents, Keyword)];
    case 'validator':
      return [...functions];
    case 'enum':
      return [];
    case undefined:
      return [
        ...words(['unit', 'persistent', 'object', 'enum', 'validator', 'void'], Keyword),
        ...types,
      ];
  }
}
