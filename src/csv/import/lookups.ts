/** What a batch of rows must learn from the database before it can be written. */
import type { Context, Shape } from '../../runtime/index.ts';
import { givenId } from '../object-mapping.ts';
import { isGood, type Lookup, type Writer } from './entry.ts';
import { keyLookup } from './key-lookup.ts';
import { Catalogue } from './links/catalogue.ts';
import { forwardLinks } from './links/forward-links.ts';
import { createMissing, writeList } from './links/link-writer.ts';
import { listLookup } from './links/list-lookup.ts';
import { matchLookup } from './links/match-lookup.ts';
import { createdMappings } from './links/match-plan.ts';
import type { Plan } from './plan.ts';

export interface Lookups {
  /** To be applied in order to each batch, once the one before it has been written. */
  readonly steps: readonly Lookup[];
  /** Adds to a writer of rows the objects and links that the steps have planned for them. */
  around(writer: Writer): Writer;
  /** Gives how many missing objects were made, by the name of their type. */
  finish(): Promise<Record<string, number>>;
}

/** Without them, all rows can go in one statement, at whose end their links are checked. */
export function needsLookups({ matches, lists, key }: Plan): boolean {
  return matches.length + lists.length + key.length > 0;
}

export async function startLookups(context: Context, plan: Plan): Promise<Lookups> {
  const { mapping, matches, lists, key } = plan;
  const made = createdMappings([...matches, ...lists]).map(({ shape }) => shape);
  await lock(context, key.length > 0 ? [mapping.shape, ...made] : made);

  const catalogue = new Catalogue(context, plan.table);
  const scope = { context, plan, catalogue };
  const isOwnType = ({ end }: (typeof matches)[number]) => end.target === mapping.shape;
  const [ofOtherTypes, ofOwnType, ofLists]: [Lookup[], Lookup[], Lookup[]] = [[], [], []];
  for (const match of matches) {
    (isOwnType(match) ? ofOwnType : ofOtherTypes).push(await matchLookup(scope, match));
  }
  for (const list of lists) ofLists.push(await listLookup(scope, list));
  const forward = await forwardLinks(scope);
  const keys = key.length > 0 ? [await keyLookup(context, mapping.shape, key)] : [];

  // Rows can refer to each other, and be given links, only if they have ids before they are written.
  const giveIds: Lookup = (entries) => {
    for (const entry of entries.filter(isGood)) {
      entry.id =
        entry.existing ?? givenId(mapping, entry.values) ?? entry.id ?? catalogue.ids.next();
    }
    return Promise.resolve();
  };
  const announceRows: Lookup = (entries) =>
    catalogue.expect(
      entries.flatMap((entry) => (entry.id === undefined ? [] : { id: entry.id, entry })),
      { ...mapping, links: mapping.links.filter(({ end }) => end.target !== mapping.shape) },
    );
  const ownRows = [giveIds, announceRows, ...ofOwnType];
  // A key may include a match, which must then be known first.
  const isKeyLast = matches.some((match) => isOwnType(match) && key.includes(match.link));
  const needsIds = ofOwnType.length + ofLists.length > 0 || forward !== undefined;
  const steps = [
    () => catalogue.catchUp(),
    ...ofOtherTypes,
    ...(!needsIds ? keys : isKeyLast ? [...ownRows, ...keys, giveIds] : [...keys, ...ownRows]),
    ...ofLists,
    ...(forward ? [forward.lookup] : []),
  ];

  return {
    steps: needsLookups(plan) || forward ? steps : [],
    around: (writer) => (entries) => {
      const write = writer(entries);
      return async () => {
        await createMissing(context, entries);
        await write();
        for (const { end } of lists) await writeList(context, end, entries);
        await forward?.record(entries);
      };
    },
    async finish() {
      await catalogue.catchUp();
      await forward?.finish();
      return catalogue.created;
    },
  };
}

/** Two imports at once would each find an object missing, and each add it. */
async function lock(context: Context, shapes: readonly Shape[]): Promise<void> {
  const client = await context.session.begin();
  const tables = new Set(shapes.map((shape) => context.runtime.tables.of(shape).name));
  for (const table of [...tables].sort()) {
    await client.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [
      `csv-import ${table}`,
    ]);
  }
}
