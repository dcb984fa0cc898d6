import { type Location as EditorLocation, Range } from 'vscode-languageserver/node';
import type { AnySymbol, Location } from '../compiler/index.ts';
import type { Caret, Knowledge } from './knowledge.ts';
import { valueAt } from './markup/written-values.ts';
import { rangeOf } from './ranges.ts';

/** None for what is built in, and one in each language for a key. */
export function declarationsOf(known: Knowledge, symbol: AnySymbol): Location[] {
  const { symbols, phrasebook } = known.analysis;
  if (symbol.kind === 'translation') {
    return phrasebook.files.flatMap(({ source, entries }) => {
      const entry = entries.get(symbol.name);
      return entry ? [{ source, span: entry.span }] : [];
    });
  }
  // Roles are declared before anything can use them.
  if (symbol.kind === 'role' && symbols.roles.has(symbol.name)) {
    return known.mentionsOf(symbol).slice(0, 1);
  }
  const view = known.viewOf(symbol);
  if (view) return [{ source: view, span: { start: 0, end: 0 } }];
  return symbol.location ? [symbol.location] : [];
}

function isSamePlace(a: Location, b: Location): boolean {
  return a.source.path === b.source.path && a.span.start === b.span.start;
}

function forEditor(known: Knowledge, location: Location): EditorLocation {
  return { uri: known.uriOf(location.source.path), range: rangeOf(location) };
}

export function definitions(caret: Caret): EditorLocation[] | undefined {
  const { known, source, offset } = caret;
  const symbol = known.mentionAt(source, offset)?.symbol;
  if (symbol) return declarationsOf(known, symbol).map((place) => forEditor(known, place));
  const file = valueAt(caret)?.file;
  return file === undefined
    ? undefined
    : [{ uri: known.uriOf(file), range: Range.create(0, 0, 0, 0) }];
}

export function references(
  { known, source, offset }: Caret,
  withDeclarations: boolean,
): EditorLocation[] | undefined {
  const symbol = known.mentionAt(source, offset)?.symbol;
  if (!symbol) return undefined;
  const leftOut = withDeclarations ? [] : declarationsOf(known, symbol);
  return known
    .mentionsOf(symbol)
    .filter((mention) => !leftOut.some((declaration) => isSamePlace(declaration, mention)))
    .map((mention) => forEditor(known, mention));
}
