// Many short histories, whose changes fall between the engine's own statements and requests. A record
// has so few states that it keeps returning to one, and the sides are compared before a later change
// can hide a fault. The seed fixes the dice; the order in which the engine's steps throw them varies.
import { expect, it, onTestFinished } from 'vitest';
import { randomness, type Owner } from './support/actors.ts';
import { auditEngineWrites, expectEqualSides, expectNoEcho } from './support/outcome.ts';
import { pair, type Pair } from './support/pair.ts';

const seeds = process.env.SYNC_SEEDS?.split(',').map(Number) ?? [1, 2];
const histories = 6;

it.each(seeds)(
  'ends each history with both sides equal, and no echo (seed %i)',
  async (seed) => {
    const allowParallelBatchRequests = seed % 2 === 0;
    let betweenStatements = async () => {};
    const both = await pair({
      beforeStatement: () => betweenStatements(),
      options: {
        helium: { allowParallelBatchRequests },
        journey: { allowParallelBatchRequests },
        heliumToJourney: { splitChangesMaxBatchSize: 10, downloadChangesPollingDelaySecs: 10 },
        journeyToHelium: { downloadOplogTargetSize: 50, optimiseOplog: seed % 3 === 0 },
      },
    });
    const { journey } = both;
    journey.logsEveryWrite = seed % 4 < 2;
    await auditEngineWrites(both);
    const random = randomness(seed);
    const { pick, below, chance } = random;
    const { change, changed, takeNewRecords, ownerOf } = await meddlers(both, random);

    /** Runs the engine until it is stopped, at a random statement or with a batch on its way. */
    async function live() {
      const stopping = new AbortController();
      const bustle = pick([0.05, 0.15, 0.4]);
      let statements = 40 + below(250);
      betweenStatements = async () => {
        if (--statements === 0) stopping.abort();
        if (chance(bustle)) await change(3);
      };
      journey.refuse = () =>
        chance(0.05) ? { type: 'INTERNAL_SERVER_ERROR', detail: '' } : undefined;
      journey.fault = async ({ path }) => {
        await change(below(6));
        if (path === 'batch.json' && chance(0.15)) stopping.abort();
        return chance(0.2) ? pick([500, 'drop', 'drop-after', 'drop-after'] as const) : undefined;
      };
      await both.run(false, {}, stopping.signal);
      betweenStatements = async () => {};
      journey.fault = journey.refuse = () => undefined;
      await changed();
    }

    for (let history = 0; history < histories; history++) {
      takeNewRecords();
      await change(40);
      for (let lives = 1 + below(3); lives > 0; lives--) {
        await live();
        await change(below(20));
      }
      for (const attachment of journey.attachments.values()) attachment.uploaded = true;
      expect(await both.once()).toMatchObject({ waiting: { changes: 0, refused: 0, files: 0 } });
      await expectEqualSides(both);
    }
    await expectNoEcho(both, ownerOf);
  },
  600_000,
);

async function meddlers({ app, journey }: Pair, random: ReturnType<typeof randomness>) {
  const { pick, chance, uuid } = random;
  // The engine is waiting for the change, so the change must not wait for the engine's locks.
  const client = await app.database.pool.connect();
  onTestFinished(() => client.release(true));
  await client.query("SET lock_timeout = '1ms'");

  const owners = new Map<string, Owner>();
  let records: Record<Owner, string[]>;
  const among = (side: Owner) => records[chance(0.25) ? side : 'both'];
  const value = () => pick(['a', 'b', null]);

  function onDevice(ids: string[]) {
    const [id, picture] = [pick(ids), value()];
    const save = (fields: Record<string, unknown>) => journey.save('tree', fields, id);
    pick([
      () => save({ variety: value() }),
      () => save({ photo_id: picture && journey.attach(picture, { uploaded: chance(0.8) }) }),
      () => save(chance(0.5) ? { grafted_from_id: pick([...ids, null]) } : {}),
      () => journey.remove('tree', id),
    ])();
  }

  async function inHelium(ids: string[]) {
    const id = pick(ids);
    const set = (column: string, to: unknown) =>
      client.query(
        `INSERT INTO tree (_id_, ${column}) VALUES ($1, $2) ON CONFLICT (_id_) DO UPDATE SET ${column} = $2`,
        [id, to],
      );
    await pick([
      () => set('variety', value()),
      () => set('photo', value()),
      () => (chance(0.5) ? set('graftedfrom_fk', pick([...ids, null])) : set('photo', value())),
      () => client.query('DELETE FROM tree WHERE _id_ = $1', [id]),
    ])().catch((error) => {
      // The row is locked, or the link's target is not there.
      if (!['55P03', '57014', '23503'].includes(error.code)) throw error;
    });
  }

  let changes = Promise.resolve();
  return {
    ownerOf: (id: string) => owners.get(id)!,
    takeNewRecords() {
      const some = (length: number, owner: Owner) => {
        const ids = Array.from({ length }, uuid);
        for (const id of ids) owners.set(id, owner);
        return ids;
      };
      records = { helium: some(4, 'helium'), journey: some(4, 'journey'), both: some(12, 'both') };
    },
    change: (count: number) =>
      (changes = changes.then(async () => {
        for (let n = 0; n < count; n++)
          await (chance(0.5) ? onDevice(among('journey')) : inHelium(among('helium')));
      })),
    changed: () => changes,
  };
}
