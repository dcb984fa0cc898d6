/** Finds the partners that a cell lists for a many-to-many relationship. */
import {
  parseInt32,
  parseInt64,
  parseUuid,
  reserveStamps,
  type Value,
} from '../../../runtime/index.ts';
import { quoted } from '../../quoted.ts';
import { typeOf } from '../../columns.ts';
import { listItems } from '../../lists.ts';
import { type Entry, isGood, type Lookup, reject } from '../entry.ts';
import type { Finder } from './finder.ts';
import type { ListColumn } from './list-plan.ts';
import { type LookupScope, ownRows } from './match-lookup.ts';
import { Resolver } from './resolver.ts';

type Parser = (text: string) => Value;

const parsers: Partial<Record<string, Parser>> = {
  uuid: parseUuid,
  int: parseInt32,
  bigint: parseInt64,
};

export async function listLookup(scope: LookupScope, list: ListColumn): Promise<Lookup> {
  const { plan, catalogue } = scope;
  const { end, item, position, header, creation } = list;
  const { kind } = typeOf(item);
  const parse = parsers[kind] ?? ((text) => text);
  const finder = item.kind === 'id' ? undefined : await catalogue.finder(end.target, [item]);
  const resolver =
    finder &&
    new Resolver({
      catalogue,
      warnings: plan.warnings,
      target: end.target,
      finder,
      header,
      ownRows: ownRows(scope, end.target, item),
      creation: creation && { ...creation, resolve: () => Promise.resolve() },
    });

  function referenceTo(entry: Entry, text: string) {
    const value = parse(text);
    // Stamps give the partners their order.
    const link = (target: string) => entry.links?.push({ end, target, stamp });
    const stamp = reserveStamps(1);
    if (value !== null) return [{ entry, sought: [value], cells: [text], values: [value], link }];
    const wanted = kind === 'uuid' ? 'an id' : 'a whole number';
    reject(entry, { column: header, message: `${quoted(text)} is not ${wanted}.` });
    return [];
  }

  return async (all) => {
    const entries = all.filter(isGood);
    for (const entry of entries) entry.links ??= [];
    const cells = entries.map(({ values }) => (values[position] as string | null) ?? '');
    const lists =
      finder && !parsers[kind]
        ? await textItems(cells, finder)
        : cells.map((cell) => cell.split(/[\s;|,]+/).filter(Boolean));
    const references = entries.flatMap((entry, at) =>
      (lists[at] ?? []).flatMap((text) => referenceTo(entry, text)),
    );
    if (resolver) await resolver.resolve(references);
    else for (const reference of references) reference.link(reference.sought[0] as string);
  };
}

/**
 * A name may hold a comma, and survey tools set their choices apart by spaces. So a cell is one
 * item if an object has all of it, and failing that its words if an object has each of them.
 */
async function textItems(cells: readonly string[], { index }: Finder): Promise<string[][]> {
  const readings = cells.map((cell) => {
    const items = listItems(cell);
    const words = items.length === 1 && items[0] === cell ? cell.split(/\s+/) : [];
    return { items, others: items.length > 1 || words.length > 1 ? [[cell], words] : [] };
  });
  const texts = [...new Set(readings.flatMap(({ others }) => others.flat()))];
  const searches = await index.search(texts.map((text) => [text]));
  const known = new Set(texts.filter((_, at) => searches[at]?.alike));
  return readings.map(
    ({ items, others }) =>
      others.find((each) => each.length > 0 && each.every((text) => known.has(text))) ?? items,
  );
}
