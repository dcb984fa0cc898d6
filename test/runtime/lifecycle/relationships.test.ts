import fc from 'fast-check';
import { expect, test } from 'vitest';
import { disconnect } from '../../../src/runtime/lifecycle/links.ts';
import { relate, unrelateAll } from '../../../src/runtime/lifecycle/relate.ts';
import {
  apiCaller,
  entitiesIn,
  Entity,
  findById,
  flush,
  readOne,
  relatedTo,
  remove,
  save,
  selectionOf,
  type Context,
  type End,
} from '../../../src/runtime/index.ts';
import { startApp } from '../../support/app.ts';

const source = `persistent object Node {
  @OneToOne Node next via previous;
  @ManyToOne Node parent via children;
  @OneToMany Node wards via guardian;
  @ManyToMany Node likes via fans;
}`;

const size = 4;
const node = fc.nat(size - 1);
const step = fc.record({
  action: fc.constantFrom(
    'link',
    'link',
    'link',
    'link',
    'unlink',
    'clear',
    'replace',
    'flush',
    'look',
  ),
  a: node,
  b: node,
  end: fc.nat(7),
});

/** The links as plain triples, by the declared end's name. */
class Expected {
  links: [name: string, from: string, to: string][] = [];

  private triple(end: End, a: string, b: string): [string, string, string] {
    return end.relationship.origin === 'declared' ? [end.name, a, b] : [end.inverse.name, b, a];
  }

  partners(end: End, a: string): string[] {
    const [name, from] = this.triple(end, 'own', 'other');
    const [own, other] = from === 'own' ? [1, 2] : [2, 1];
    return this.links
      .filter((link) => link[0] === name && link[own] === a)
      .map((link) => link[other])
      .sort();
  }

  unlink(end: End, a: string, b: string): void {
    this.links = this.links.filter((link) => link.join() !== this.triple(end, a, b).join());
  }

  clear(end: End, a: string): void {
    for (const b of this.partners(end, a)) this.unlink(end, a, b);
  }

  link(end: End, a: string, b: string): void {
    if (!end.toMany) this.clear(end, a);
    if (!end.inverse.toMany) this.clear(end.inverse, b);
    this.unlink(end, a, b);
    this.links.push(this.triple(end, a, b));
  }
}

async function partners(context: Context, entity: Entity, end: End): Promise<Entity[]> {
  if (end.toMany) return entitiesIn(context, relatedTo(entity, end));
  const partner = await readOne(context, entity, end);
  return partner ? [partner] : [];
}

test('after any changes, both ends agree with a plain model, in memory and in the database', async () => {
  const { runtime } = await startApp(source);
  const shape = runtime.shapes.get('Node');
  const idsOf = (entities: Entity[]) => entities.map(({ id }) => id).sort();

  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.array(step, { maxLength: 12 }), { minLength: 2, maxLength: 4 }),
      async (calls) => {
        const expected = new Expected();
        const fresh = async (context: Context) => {
          const entity = new Entity(shape);
          await save(context, entity);
          return entity.id;
        };
        const ids = await runtime.transaction({ actor: apiCaller }, (context) =>
          Promise.all(Array.from({ length: size }, () => fresh(context))),
        );

        for (const steps of [...calls, []]) {
          await runtime.transaction({ actor: apiCaller }, async (context) => {
            const get = async (index: number) => (await findById(context, shape, ids[index]))!;
            const check = async (index: number, end: End) => {
              const wanted = expected.partners(end, ids[index]);
              expect(idsOf(await partners(context, await get(index), end))).toEqual(wanted);
              const selection = selectionOf(shape, {
                kind: 'related',
                relationship: end.inverse.name,
                ids: [ids[index]],
              });
              expect(idsOf(await entitiesIn(context, selection))).toEqual(wanted);
            };

            for (const { action, a, b, end: position } of steps) {
              const end = shape.ends[position];
              if (action === 'link') {
                await relate(context, await get(a), end, await get(b));
                expected.link(end, ids[a], ids[b]);
              } else if (action === 'unlink') {
                const [partner] = await partners(context, await get(a), end);
                if (partner) disconnect(context, await get(a), end, partner);
                if (partner) expected.unlink(end, ids[a], partner.id);
              } else if (action === 'clear') {
                await unrelateAll(context, await get(a), end);
                expected.clear(end, ids[a]);
              } else if (action === 'replace') {
                await remove(context, await get(a));
                for (const each of shape.ends) expected.clear(each, ids[a]);
                ids[a] = await fresh(context);
              } else if (action === 'flush') {
                await flush(context);
              } else {
                await check(a, end);
              }
            }
            if (steps.length % 3 !== 0) return;
            for (let index = 0; index < size; index++)
              for (const end of shape.ends) await check(index, end);
          });
        }
      },
    ),
    { seed: 11, numRuns: Number(process.env.HELIUM_TEST_RUNS ?? 60) },
  );
});
