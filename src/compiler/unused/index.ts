/** Finds the functions, views and translations that no entry point reaches. */
import { memberName } from '../../model/index.ts';
import { type Analysis, createAnalyser } from '../analysis.ts';
import { type Diagnostic, inReadingOrder, reporter } from '../diagnostics/index.ts';
import type { Sources } from '../source.ts';
import { reachOf } from './reach.ts';

/** Nothing is reported of an app with errors, since its broken parts may use anything. */
export function findUnused(
  sources: Sources,
  analysis: Analysis = createAnalyser()(sources),
): Diagnostic[] {
  if (analysis.diagnostics.some(({ severity }) => severity === 'error')) return [];
  const { reached, choosesAny } = reachOf(analysis, sources);
  const notes: Diagnostic[] = [];

  for (const symbol of analysis.symbols.functions) {
    if (reached.function.has(symbol.key) || symbol.file.builtIn) continue;
    reporter(symbol.file.source, notes)(
      symbol.location.span,
      'unused-function',
      memberName(symbol),
    );
  }
  for (const { name, source, roots } of analysis.views.files) {
    if (name === undefined || reached.view.has(name) || !roots[0]) continue;
    reporter(source, notes)(roots[0].name, 'unused-view', name);
  }
  for (const { source, entries } of analysis.messageCatalogue.files) {
    for (const { key, span } of entries.values()) {
      if (!reached.translation.has(key)) reporter(source, notes)(span, 'unused-translation', key);
    }
  }
  for (const kind of ['view', 'translation'] as const) {
    const symbol = choosesAny[kind];
    if (symbol)
      reporter(symbol.file.source, notes)(
        symbol.location.span,
        'use-unknown',
        memberName(symbol),
        kind,
      );
  }
  return inReadingOrder(notes);
}
