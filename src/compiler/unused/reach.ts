import type { Analysis } from '../analysis.ts';
import type { FunctionSymbol } from '../bind/symbols.ts';
import { mayEqual, type StringPattern } from '../check/known-strings.ts';
import type { Sources } from '../source.ts';
import { computedKeys, computedViews } from './computed.ts';
import { entryPointsOf } from './entry-points.ts';
import { originsOf } from './origins.ts';
import { isAnything, PossibleTexts } from './possible-texts.ts';
import { inFunction, inMessage, inView, type Reference } from './references.ts';

type Kind = Reference['kind'];

export interface Reach {
  readonly reached: Record<Kind, Set<string>>;
  /** A function that may choose any view or any key, if some are reached in no other way. */
  readonly choosesAny: Partial<Record<Kind, FunctionSymbol>>;
}

/** Follows every reference from the entry points, so that things which only name each other are left. */
export function reachOf(analysis: Analysis, sources: Sources): Reach {
  const { symbols, messageCatalogue } = analysis;
  const functions = new Map(analysis.functions.map((each) => [each.symbol.key, each]));
  const views = new Map(
    analysis.views.files.flatMap(({ name, source }) =>
      name === undefined ? [] : [[name, inView(source)] as const],
    ),
  );
  const names = {
    view: [...views.keys()],
    translation: [...new Set(messageCatalogue.files.flatMap(({ entries }) => [...entries.keys()]))],
  };
  const pending = entryPointsOf(analysis, sources);
  const calledFromOutside = [...pending, ...[...views.values()].flat()].filter(
    ({ kind }) => kind === 'function',
  );
  const texts = new PossibleTexts(
    originsOf(analysis, new Set(calledFromOutside.map(({ name }) => name))),
  );

  const reach: Reach = {
    reached: { function: new Set(), view: new Set(), translation: new Set() },
    choosesAny: {},
  };
  const mayChooseAny = new Map<keyof typeof names, FunctionSymbol>();
  const matched = new Set<string>();

  function matching(
    kind: keyof typeof names,
    patterns: readonly StringPattern[],
    by: FunctionSymbol,
  ) {
    return patterns.flatMap((pattern) => {
      const id = JSON.stringify([kind, pattern]);
      if (matched.has(id)) return [];
      matched.add(id);
      if (isAnything(pattern)) {
        mayChooseAny.set(kind, by);
        return [];
      }
      const found =
        pattern.length === 1 ? pattern : names[kind].filter((name) => mayEqual(pattern, name));
      return found.map((name) => ({ kind, name }));
    });
  }

  function referencesOf({ kind, name }: Reference): Reference[] {
    if (kind === 'translation') {
      return messageCatalogue.files.flatMap(({ entries }) =>
        inMessage(entries.get(name)?.value ?? '', symbols.units),
      );
    }
    if (kind === 'view') {
      const inside = views.get(name);
      // The name is the label of a menu item that has no other.
      return inside ? [{ kind: 'translation', name }, ...inside] : [];
    }
    const checked = functions.get(name);
    if (!checked) return [];
    return [
      ...inFunction(checked),
      ...matching('translation', computedKeys(checked, texts), checked.symbol),
      ...matching('view', computedViews(checked, texts), checked.symbol),
    ];
  }

  function follow(references: Reference[]): void {
    for (let next = references.pop(); next; next = references.pop()) {
      if (reach.reached[next.kind].has(next.name)) continue;
      reach.reached[next.kind].add(next.name);
      for (const reference of referencesOf(next)) references.push(reference);
    }
  }

  follow(pending);
  for (const [kind, symbol] of mayChooseAny) {
    const rest = names[kind].filter((name) => !reach.reached[kind].has(name));
    if (rest.length > 0) reach.choosesAny[kind] = symbol;
    follow(rest.map((name) => ({ kind, name })));
  }
  return reach;
}
