/** Finds the object at a to-one relationship, for `--match`. */
import type { Context, Shape } from '../../../runtime/index.ts';
import { type Destination, pathOf } from '../../columns.ts';
import { type Entry, isGood, type Lookup } from '../entry.ts';
import type { Plan } from '../plan.ts';
import type { Catalogue } from './catalogue.ts';
import type { FileIndex } from './file-index.ts';
import type { Match } from './match-plan.ts';
import { type Reference, Resolver } from './resolver.ts';

/** What the lookups of one import share. */
export interface LookupScope {
  readonly context: Context;
  readonly plan: Plan;
  readonly catalogue: Catalogue;
}

export async function matchLookup(scope: LookupScope, match: Match): Promise<Lookup> {
  const { plan, catalogue } = scope;
  const { end, columns, link, creation } = match;
  const depth = link.through.length + 1;
  const attributes = columns.map((column) => ({ ...column, through: column.through.slice(depth) }));
  const finder = await catalogue.finder(end.target, attributes);
  const inner: Lookup[] = [];
  for (const each of creation?.matches ?? []) inner.push(await matchLookup(scope, each));
  const resolver = new Resolver({
    catalogue,
    warnings: plan.warnings,
    target: end.target,
    finder,
    header: link.header,
    ownRows: ownRows(scope, end.target, attributes[0]),
    otherColumns: plan.columns.filter(
      (each) => creation?.mapping.positions.includes(each.position) && !columns.includes(each),
    ),
    creation: creation && {
      mapping: creation.mapping,
      async resolve(entries) {
        for (const lookup of inner) await lookup(entries);
      },
    },
  });

  const referenceOf = (entry: Entry): Reference[] => {
    const { values, row } = entry;
    const sought = columns.map(({ position }) => values[position] ?? null);
    if (!isGood(entry) || sought.every((value) => value === null)) return [];
    const cells = columns.map(({ position }) => row.cells[position] ?? '');
    return [{ entry, sought, cells, values, link: (id) => (values[link.position] = id) }];
  };
  return (entries) => resolver.resolve(entries.flatMap(referenceOf));
}

/** The file's own column of an attribute, if its rows are of that type and it has one. */
export function ownRows(
  { plan, catalogue }: LookupScope,
  shape: Shape,
  attribute: Destination | undefined,
): FileIndex | undefined {
  if (shape !== plan.mapping.shape || !attribute) return undefined;
  const column = plan.columns.find((each) => pathOf(each) === pathOf(attribute));
  return column && catalogue.fileIndex(column.position);
}
