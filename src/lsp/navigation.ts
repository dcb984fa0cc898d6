import { type Location as EditorLocation, Range } from 'vscode-languageserver/node';
import type { AnySymbol, Location } from '../compiler/index.ts';
import type { Caret, ProjectIndex } from './project-index.ts';
import { valueAt } from './markup/written-values.ts';
import { rangeOf } from './ranges.ts';

/**
 * Where a symbol is declared: nowhere for what is built in, and once in each language for a key.
 */
export function declarationsOf(projectIndex: ProjectIndex, symbol: AnySymbol): Location[] {
  const { symbols, messageCatalogue } = projectIndex.analysis;
  if (symbol.kind === 'translation') {
    return messageCatalogue.files.flatMap(({ source, entries }) => {
      const entry = entries.get(symbol.name);
      return entry ? [{ source, span: entry.span }] : [];
    });
  }
  // Roles are declared before anything can use them.
  if (symbol.kind === 'role' && symbols.roles.has(symbol.name)) {
    return projectIndex.mentionsOf(symbol).slice(0, 1);
  }
  const view = projectIndex.viewOf(symbol);
  if (view) return [{ source: view, span: { start: 0, end: 0 } }];
  return symbol.location ? [symbol.location] : [];
}

function isSamePlace(a: Location, b: Location): boolean {
  return a.source.path === b.source.path && a.span.start === b.span.start;
}

function forEditor(projectIndex: ProjectIndex, location: Location): EditorLocation {
  return { uri: projectIndex.uriOf(location.source.path), range: rangeOf(location) };
}

export function definitions(caret: Caret): EditorLocation[] | undefined {
  const { projectIndex, source, offset } = caret;
  const symbol = projectIndex.mentionAt(source, offset)?.symbol;
  if (symbol)
    return declarationsOf(projectIndex, symbol).map((place) => forEditor(projectIndex, place));
  const file = valueAt(caret)?.file;
  return file === undefined
    ? undefined
    : [{ uri: projectIndex.uriOf(file), range: Range.create(0, 0, 0, 0) }];
}

export function references(
  { projectIndex, source, offset }: Caret,
  withDeclarations: boolean,
): EditorLocation[] | undefined {
  const symbol = projectIndex.mentionAt(source, offset)?.symbol;
  if (!symbol) return undefined;
  const leftOut = withDeclarations ? [] : declarationsOf(projectIndex, symbol);
  return projectIndex
    .mentionsOf(symbol)
    .filter((mention) => !leftOut.some((declaration) => isSamePlace(declaration, mention)))
    .map((mention) => forEditor(projectIndex, mention));
}
