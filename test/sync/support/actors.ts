// Those who change the orchard at random: devices, the app's code, raw SQL and csv-import.
import { createHash } from 'node:crypto';
import { orchardSource } from './orchard.ts';
import type { Pair } from './pair.ts';

export const appSource = `${orchardSource}
unit Care;

uuid plant(string variety) {
    Tree tree = Tree:new();
    tree.variety = variety;
    tree.health = HEALTH.Sound;
    tree.save();
    return tree._id;
}

void measure(uuid id, int rings) {
    Tree tree = Tree:read(id);
    if (tree != null) {
        tree.ringCount = rings;
    }
}

void fell(uuid id) {
    Tree tree = Tree:read(id);
    if (tree != null) {
        Tree:delete(tree);
    }
}
`;

/** Which side may change a record. */
export type Owner = 'helium' | 'journey' | 'both';

export function randomness(seed: number) {
  let draws = 0;
  const next = () => createHash('sha256').update(`${seed} ${draws++}`).digest();
  const below = (limit: number) => next().readUInt32BE() % limit;
  return {
    below,
    chance: (share: number) => below(1000) < share * 1000,
    pick: <T>(items: readonly T[]) => items[below(items.length)],
    uuid: () =>
      next()
        .toString('hex', 0, 16)
        .replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'),
  };
}

export function actors(
  { app, journey, folder, sql }: Pair,
  random: ReturnType<typeof randomness>,
  command: (...args: string[]) => Promise<unknown>,
) {
  const { pick, below, chance } = random;
  // Few ids, used again and again, make for conflicts, re-creations and links that come early.
  const pool = (size: number) => Array.from({ length: size }, random.uuid);
  const ids = {
    helium: { tree: pool(8), plot: pool(3) },
    journey: { tree: pool(8), plot: pool(3) },
    both: { tree: pool(10), plot: pool(3) },
  };
  const ownerOf = (id: string): Owner =>
    (['journey', 'both'] as const).find((owner) => Object.values(ids[owner]).flat().includes(id)) ??
    'helium';
  // Few values too, so that a record often returns to a state that it had before.
  const word = () => pick(['Fuji', 'Gala', 'Pink Lady', "Cox's"]);
  const picture = () => `picture ${below(4)}`;

  function device(owner: Owner): void {
    const [tree, plot] = [pick(ids[owner].tree), pick(ids[owner].plot)];
    const save = (fields: Record<string, unknown>) => journey.save('tree', fields, tree);
    pick([
      () => save({ variety: word(), ring_count: below(3) }),
      () => save({ health: pick(['Sound', 'Dead', null]), plot_id: plot }),
      () => save({ grafted_from_id: pick([...ids[owner].tree, null]) }),
      () => save({ photo_id: journey.attach(picture(), { uploaded: chance(0.8) }) }),
      () => save(chance(0.3) ? { photo_id: null } : { device_note: word() }),
      () => journey.save('plot', { name: word() }, plot),
      () => (chance(0.5) ? journey.remove('tree', tree) : journey.remove('plot', plot)),
    ])();
  }

  function inHelium(owner: Owner): Promise<unknown> {
    const [tree, plot] = [pick(ids[owner].tree), pick(ids[owner].plot)];
    const set = (table: string, id: string, column: string, value: unknown, from = '$2') =>
      sql(
        `INSERT INTO ${table} (_id_, ${column}) VALUES ($1, ${from})
         ON CONFLICT (_id_) DO UPDATE SET ${column} = excluded.${column}`,
        [id, value],
      );
    const ifPresent = (table: string) =>
      `(SELECT _id_ FROM ${table} WHERE _id_ = $2 FOR KEY SHARE)`;
    return pick<() => Promise<unknown>>([
      () => app.call('Care:plant', word()),
      () => app.call('Care:measure', tree, below(3)),
      () => app.call('Care:fell', tree),
      () => set('tree', tree, 'variety', word()),
      () => set('tree', tree, 'photo', picture()),
      () => set('tree', tree, 'photo', chance(0.5) ? picture() : null),
      () => set('tree', tree, 'plot_fk', plot, ifPresent('plot')),
      () => set('tree', tree, 'graftedfrom_fk', pick(ids[owner].tree), ifPresent('tree')),
      () =>
        chance(0.7)
          ? set('plot', plot, 'name', word())
          : sql('DELETE FROM plot WHERE _id_ = $1', [plot]),
    ])();
  }

  return {
    ownerOf,
    async act(): Promise<void> {
      if (chance(0.5)) return device(pick(['journey', 'both', 'both']));
      // Like any two writers, the app and the engine can deadlock, and either may be the one undone.
      await inHelium(pick(['helium', 'both', 'both'])).catch((error) => {
        if (!/deadlock/.test(error.message)) throw error;
      });
    },
    async importCsv(): Promise<void> {
      const rows = Array.from({ length: 25 }, () => `${word()},${below(50)},Wilting`);
      folder.write({ 'trees.csv': ['variety,ringCount,health', ...rows].join('\n') });
      await command('csv-import', 'Tree', 'trees.csv');
    },
  };
}
