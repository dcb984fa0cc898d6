/** Finds the options whose labels have every word of a search. */
import type { Selector } from '../../../../model/index.ts';
import { countMatching, findMatching, simpleLowerCase } from '../../../../runtime/index.ts';
import { pageLimits } from '../../limits.ts';
import { isComparable } from '../../rendering/collection-queries.ts';
import { numberSearchOf } from '../../rendering/number-search.ts';
import { allOf, anyOf, type TextSearch, textSearchOf } from '../../rendering/path-selectors.ts';
import { type Option, optionOf, type OptionSource, type StoredValues } from './options.ts';

const maxWords = 8;

const wordsOf = (text: string) => text.split(/\s+/).slice(0, maxWords);

/** The best `limit` of them. Those that match equally well keep the source's order. */
export async function searchOptions(
  source: OptionSource,
  text: string,
  limit: number,
): Promise<Option[]> {
  if (text === '') return source.first(limit);
  const { values } = source;
  const found = 'shape' in values && (await searchDatabase(source, values, text, limit));
  if (found) return best(found, text, limit);

  const all = await source.firstValues(Infinity);
  const words = wordsOf(simpleLowerCase(text));
  const matches = (await source.labelsOf(all)).flatMap((label, position) => {
    const folded = simpleLowerCase(label);
    // A large number is found whether or not its separators are typed.
    const ungrouped = folded.replace(/(?<=\d)[\s,.'’](?=\d{3})/g, '');
    return words.every((word) => folded.includes(word) || ungrouped.includes(word))
      ? { label, position }
      : [];
  });
  return best(matches, text, limit).map(({ label, position }) =>
    optionOf(all[position] ?? null, label, position),
  );
}

/** The whole label comes first, then whole words, the label's start, a word's start, and the rest. */
function best<T extends { label: string }>(matches: readonly T[], text: string, limit: number) {
  const wanted = simpleLowerCase(text);
  const tests = [
    (label: string) => label === wanted,
    (label: string) => ` ${label} `.includes(` ${wanted} `),
    (label: string) => label.startsWith(wanted),
    (label: string) => label.includes(` ${wanted}`),
    () => true,
  ];
  const ranks = tests.map((): T[] => []);
  for (const match of matches) {
    const label = simpleLowerCase(match.label);
    ranks[tests.findIndex((test) => test(label))]?.push(match);
  }
  return ranks.flat().slice(0, limit);
}

/** Gives matches among which the best are, or nothing if the labels should be searched in memory. */
async function searchDatabase(
  source: OptionSource,
  { shape, selection }: StoredValues,
  text: string,
  limit: number,
): Promise<Option[] | undefined> {
  const { context, widget } = source;
  const parts = widget.options.kind === 'enum' ? [] : widget.options.display;
  const searches: TextSearch[] = [];
  for (const path of parts.filter((part) => isComparable(context, part))) {
    const { kind } = path.type;
    if (kind === 'string' || kind === 'enum') searches.push(await textSearchOf(context, path));
    if (kind === 'int' || kind === 'bigint') searches.push(await numberSearchOf(context, path));
  }
  if (searches.length === 0) return undefined;
  if (searches.length < parts.length) {
    const count = await countMatching(context, shape, selection.selector);
    if (count <= pageLimits.labelsSearchedInMemory) return undefined;
  }

  const inAnyPart: TextSearch = (position, word) =>
    anyOf(searches.map((search) => search(position, word)));
  const find = (selectors: Selector[]) =>
    findMatching(context, shape, allOf([selection.selector, ...selectors]), {
      order: selection.order,
      limit,
    });
  const found = await find(wordsOf(text).map((word) => inAnyPart('anywhere', word)));
  // The better matches may be beyond the limit, as "Site 1" is if "Site 100" comes before it.
  const better =
    found.length < limit
      ? []
      : [await find([inAnyPart('whole', text)]), await find([inAnyPart('start', text)])];
  return source.optionsOf([...new Set([...better.flat(), ...found])]);
}
