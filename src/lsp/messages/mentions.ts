import {
  type Analysis,
  type AnySymbol,
  findMember,
  type LocalSymbol,
  type Location,
  placeholderPattern,
  type UnitSymbol,
} from '../../compiler/index.ts';
import { scopeAt } from '../code/scope.ts';
import type { Mention } from '../mention.ts';

type Variable = LocalSymbol | Extract<AnySymbol, { kind: 'variable' }>;

/** The keys that `.lang` files declare, and the names in their placeholders. */
export function mentionsInMessages(analysis: Analysis, elsewhere: readonly Mention[]): Mention[] {
  const { symbols, messageCatalogue } = analysis;
  const uses = new Map<string, Mention[]>();
  for (const mention of elsewhere.filter(({ symbol }) => symbol.kind === 'translation')) {
    uses.set(mention.symbol.name, [...(uses.get(mention.symbol.name) ?? []), mention]);
  }

  const mentions: Mention[] = [];
  for (const { source, entries } of messageCatalogue.files) {
    const addMention = (start: number, symbol: AnySymbol | undefined) =>
      symbol && mentions.push({ source, span: { start, end: start + symbol.name.length }, symbol });

    for (const { key, span, end } of entries.values()) {
      mentions.push({
        source,
        span,
        symbol: { kind: 'translation', name: key, location: undefined },
      });
      for (const match of source.text.slice(span.end, end).matchAll(placeholderPattern)) {
        const [, unitName, name = '', dotted = ''] = match;
        const opening = span.end + match.index + 1;
        const start = opening + (unitName === undefined ? 0 : unitName.length + 1);
        const unit = symbols.units.get(unitName ?? '');
        addMention(opening, unit);
        const candidates =
          unitName === undefined
            ? (uses.get(key) ?? []).flatMap((use) => placeholderVariablesAt(analysis, use))
            : variablesOf(unit);
        for (const variable of new Set(candidates.filter((each) => each.name === name))) {
          addMention(start, variable);
          const { type } = variable;
          let object = type.kind === 'object' ? symbols.objects.get(type.name) : undefined;
          let end = start + name.length;
          for (const step of dotted.split('.').slice(1)) {
            const member = object && findMember(object, step);
            addMention(end + 1, member);
            end += step.length + 1;
            object =
              member?.kind === 'relationship' ? symbols.objects.get(member.end.target) : undefined;
          }
        }
      }
    }
  }
  return mentions;
}

function variablesOf(unit: UnitSymbol | undefined): Variable[] {
  return [...(unit?.variables.values() ?? [])];
}

/** What a placeholder without a unit can name, when its key is used here. */
export function placeholderVariablesAt(
  analysis: Analysis,
  { source, span }: Location,
): readonly Variable[] {
  const view = analysis.views.files.find((file) => file.source.path === source.path);
  if (!view) return scopeAt(analysis, source, span.start).locals;
  const root = view.roots.findLast(({ start }) => start <= span.start);
  return variablesOf(analysis.symbols.units.get(root?.attributes.get('unit')?.value.text ?? ''));
}
