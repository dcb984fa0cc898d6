import { type CompletionItem, CompletionItemKind, MarkupKind } from 'vscode-languageserver/node';
import {
  type Analysis,
  type AnySymbol,
  type CheckedType,
  findMember,
  type SourceFile,
  type Symbols,
} from '../compiler/index.ts';
import { fallbackLocale } from '../model/index.ts';
import { commentOf, declarationOf } from './descriptions.ts';
import { id } from './hover-text.ts';

/** Completions, and the text before the caret that each would replace. */
export interface Completions {
  readonly typed: string;
  readonly items: readonly CompletionItem[];
}

export function completions(typed: string, items: readonly CompletionItem[]): Completions {
  return { typed, items };
}

export function wordBefore({ text }: SourceFile, offset: number, letter = /\w/): string {
  let start = offset;
  while (start > 0 && letter.test(text.charAt(start - 1))) start--;
  return text.slice(start, offset);
}

export function words(labels: Iterable<string>, kind: CompletionItemKind): CompletionItem[] {
  return [...labels].map((label) => ({ label, kind }));
}

export function documented(
  label: string,
  kind: CompletionItemKind,
  markdown: string | undefined,
): CompletionItem {
  return { label, kind, documentation: markdown && { kind: MarkupKind.Markdown, value: markdown } };
}

const kinds = {
  object: CompletionItemKind.Class,
  enum: CompletionItemKind.Enum,
  'enum-member': CompletionItemKind.EnumMember,
  validator: CompletionItemKind.Interface,
  attribute: CompletionItemKind.Field,
  relationship: CompletionItemKind.Reference,
  broken: CompletionItemKind.Field,
  unit: CompletionItemKind.Module,
  variable: CompletionItemKind.Variable,
  local: CompletionItemKind.Variable,
  function: CompletionItemKind.Function,
  role: CompletionItemKind.Value,
  translation: CompletionItemKind.Text,
} satisfies Record<AnySymbol['kind'], CompletionItemKind>;

export function symbolItems(symbols: Iterable<AnySymbol>): CompletionItem[] {
  return [...symbols].map((symbol) => ({
    label: symbol.name,
    kind: kinds[symbol.kind],
    detail: declarationOf(symbol),
    documentation: commentOf(symbol),
  }));
}

/** What can follow a dot, other than methods. */
export function membersOf(
  type: CheckedType,
  { objects }: Symbols,
  only?: 'attribute' | 'relationship',
): CompletionItem[] {
  if (type.kind === 'exception') return words(['message', 'toString'], kinds.attribute);
  const object = type.kind === 'object' ? objects.get(type.name) : undefined;
  if (!object) return [];
  const members = [...object.members.keys()].flatMap((name) => findMember(object, name) ?? []);
  const ownId = { ...documented(id.name, kinds.attribute, id.doc), detail: id.declaration };
  return [
    ...symbolItems(members.filter(({ kind }) => !only || kind === only)),
    ...(only === 'relationship' ? [] : [ownId]),
  ];
}

/** Every key, with its message in English if there is one. */
export function translationKeys({ messageCatalogue }: Analysis): CompletionItem[] {
  const isFallback = ({ locale }: { locale: string }) => Number(locale === fallbackLocale);
  return messageCatalogue.files
    .toSorted((a, b) => isFallback(b) - isFallback(a))
    .flatMap(({ entries }) => [...entries.values()])
    .map(({ key, value }) => ({ label: key, kind: kinds.translation, detail: value }));
}
