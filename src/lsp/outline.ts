import { type DocumentSymbol, SymbolKind } from 'vscode-languageserver/node';
import type { Name, ParsedFile, SourceFile, Span } from '../compiler/index.ts';
import { type IndexedFile, languageOf } from './project-index.ts';
import { childOf, scanTags, type Tag, valueOf } from './markup/tags.ts';
import { rangeOf } from './ranges.ts';

interface Entry {
  readonly kind: SymbolKind;
  readonly name: Name;
  readonly whole: Span;
  readonly detail?: string;
  readonly children?: readonly Entry[];
}

export function outline({ projectIndex: { analysis }, source }: IndexedFile): DocumentSymbol[] {
  const isOurs = (file: { source: SourceFile }) => file.source.path === source.path;
  const entries = {
    code: () => analysis.files.filter(isOurs).flatMap(declarations),
    markup: () =>
      scanTags(source)
        .tags.filter(({ parent }) => !parent)
        .flatMap(elements),
    messages: () =>
      analysis.messageCatalogue.files
        .filter(isOurs)
        .flatMap((file) => [...file.entries.values()])
        .map(({ key, span, end, value }) => ({
          kind: SymbolKind.Key,
          name: { ...span, text: key },
          whole: { start: span.start, end },
          detail: value,
        })),
  }[languageOf(source)]();
  return symbolsOf(source, entries);
}

/** Editors refuse an empty name, and a name that lies outside its declaration. */
function symbolsOf(source: SourceFile, entries: readonly Entry[]): DocumentSymbol[] {
  return entries
    .toSorted((a, b) => a.whole.start - b.whole.start)
    .flatMap(({ kind, name, whole, detail, children = [] }) => {
      if (!name.text.trim()) return symbolsOf(source, children);
      const span = { start: Math.min(whole.start, name.start), end: Math.max(whole.end, name.end) };
      return {
        name: name.text,
        kind,
        detail,
        range: rangeOf({ source, span }),
        selectionRange: rangeOf({ source, span: name }),
        children: symbolsOf(source, children),
      };
    });
}

function declarations({ source, objects, enums, validators, units }: ParsedFile): Entry[] {
  const entry = (
    kind: SymbolKind,
    whole: Span & { name: Name },
    type?: Span,
    children?: Entry[],
  ) => ({
    kind,
    name: whole.name,
    whole,
    detail: type && source.text.slice(type.start, type.end),
    children,
  });
  return [
    ...objects.map((object) =>
      entry(SymbolKind.Class, object, undefined, [
        ...object.members.map((member) => entry(SymbolKind.Field, member, member.type)),
        ...object.triggers.map((trigger) => entry(SymbolKind.Event, trigger)),
      ]),
    ),
    ...enums.map((syntax) => {
      const members = syntax.members.map((name) => entry(SymbolKind.EnumMember, { ...name, name }));
      return entry(SymbolKind.Enum, syntax, undefined, members);
    }),
    ...validators.map((validator) => entry(SymbolKind.Interface, validator)),
    ...units.map((unit) =>
      entry(SymbolKind.Module, unit, undefined, [
        ...unit.variables.map((variable) => entry(SymbolKind.Variable, variable, variable.type)),
        ...unit.functions.map((syntax) => entry(SymbolKind.Function, syntax, syntax.returns)),
      ]),
    ),
  ];
}

/** A binding has no entry of its own, and is shown as the detail of its widget. */
function elements(tag: Tag): Entry[] {
  const children = tag.children.flatMap(elements);
  const boundTo = (each: Tag | undefined) => valueOf(each, 'variable') ?? valueOf(each, 'function');
  if (tag.name.text === 'ui') return children;
  if (boundTo(tag) !== undefined) return [];
  const [detail] = [
    ...['label', 'title', 'heading', 'outcome', 'value'].map((name) => valueOf(tag, name)),
    boundTo(childOf(tag, 'binding') ?? childOf(tag, 'collectionSource')),
  ].filter(Boolean);
  if (tag.attributes.length + tag.children.length === 0) return [];
  return [{ kind: SymbolKind.Object, name: tag.name, whole: tag, detail, children }];
}
