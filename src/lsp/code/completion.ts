import { type CompletionItem, CompletionItemKind } from 'vscode-languageserver/node';
import { keywords, nameSpaces } from '../../compiler/index.ts';
import { primitives, triggerEvents } from '../../model/index.ts';
import type { Caret } from '../project-index.ts';
import {
  documented,
  membersOf,
  type Completions,
  completions,
  symbolItems,
  translationKeys,
  wordBefore,
  words,
} from '../completion-items.ts';
import type { Callable } from './callables.ts';
import { findNameSpace } from './name-spaces.ts';
import { CaretContext } from './caret-context.ts';
import { isInComment, isInString, isQualifier } from './tokens.ts';

const { Keyword, Module, Value, Function: Callee } = CompletionItemKind;

export function completeCode(caret: Caret): Completions | undefined {
  const { source, offset } = caret;
  const caretContext = new CaretContext(caret);
  const last = caretContext.tokens.length - 1;
  const token = caretContext.tokens[last];
  if (token && isInString(source, token, offset)) {
    const typed = source.text.slice(token.start + 1, offset);
    return token.kind === 'raw-string'
      ? undefined
      : completions(typed, inString(caretContext, last - 1));
  }
  const typed = wordBefore(source, offset);
  if (isInComment(source, token, offset) || /^\d/.test(typed)) return undefined;
  return completions(
    typed,
    afterToken(caretContext, typed ? last - 1 : last, offset - typed.length),
  );
}

function callableItems(callables: readonly Callable[]): CompletionItem[] {
  return callables.map(({ name, label, doc }) => ({
    ...documented(name, Callee, doc),
    detail: label,
  }));
}

function inString(caretContext: CaretContext, last: number): CompletionItem[] {
  const { analysis } = caretContext;
  return caretContext.argumentAfter(last).flatMap(({ takes, object }) => {
    if (takes === 'key') return translationKeys(analysis);
    if (takes === 'role-name') return words(analysis.symbols.roles.keys(), Value);
    if (takes !== 'attribute') return [];
    // Without a receiver, the attribute is of the argument before it.
    return membersOf(object ?? caretContext.typeAt(last - 1), analysis.symbols, 'attribute');
  });
}

function afterToken(caretContext: CaretContext, last: number, start: number): CompletionItem[] {
  const { tokens, analysis, source } = caretContext;
  const { symbols } = analysis;
  const [before, token] = [tokens[last - 1], tokens[last]];
  const callables = callableItems(caretContext.callablesAfter(last));

  if (token?.kind === '@') return callables;
  if (token?.kind === '.') {
    const type = caretContext.typeAt(last - 1);
    const enumeration = type.kind === 'unknown' ? symbols.enums.get(before?.text ?? '') : undefined;
    return [
      ...symbolItems(enumeration?.members.values() ?? []),
      ...membersOf(type, symbols),
      ...callables,
    ];
  }
  if (isQualifier(tokens, last)) {
    const variables = symbols.units.get(before?.text ?? '')?.variables.values() ?? [];
    return [...callables, ...symbolItems(variables)];
  }
  for (const { takes, object } of caretContext.argumentAfter(last)) {
    if (takes === 'selector') return callables;
    if (object && takes === 'member') return membersOf(object, symbols);
    if (object && takes === 'relationship') return membersOf(object, symbols, 'relationship');
  }
  const sameLine = !/[\r\n]/.test(source.text.slice(token?.end, start));
  // Typing a closing quote triggers completion too, but nothing should be offered after it.
  if (sameLine && token?.kind === 'string') return [];
  // After a type comes a new name. After a brace, a list would open whenever a block is begun.
  if (sameLine && token?.kind === '{' && token.end === start && tokens.length === last + 1)
    return [];
  if (sameLine && (token?.kind === 'name' || token?.kind === ']')) {
    if (token.text === 'persistent') return words(['object'], Keyword);
    return caretContext.inside() === 'object' && before?.kind === 'name'
      ? words(['via'], Keyword)
      : [];
  }
  return completionsInScope(caretContext, callables);
}

function completionsInScope(
  caretContext: CaretContext,
  functions: readonly CompletionItem[],
): CompletionItem[] {
  const { objects, enums, units } = caretContext.analysis.symbols;
  const types = [
    ...words(primitives, Keyword),
    ...symbolItems([...objects.values(), ...enums.values()]),
  ];
  switch (caretContext.inside()) {
    case 'function': {
      const { locals, home } = caretContext.scope;
      return [
        ...symbolItems([...locals.toReversed(), ...(home?.variables.values() ?? [])]),
        ...functions,
        ...types,
        ...symbolItems(units.values()),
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
