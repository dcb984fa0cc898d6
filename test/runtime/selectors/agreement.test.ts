import fc from 'fast-check';
import { expect, test } from 'vitest';
import { everything, type Selector, type SortKey } from '../../../src/model/index.ts';
import { comparisonOf } from '../../../src/runtime/selectors/in-memory.ts';
import {
  apiCaller,
  assign,
  assignOne,
  entitiesIn,
  Entity,
  findMatching,
  listOf,
  narrow,
  save,
  selectionOf,
} from '../../../src/runtime/index.ts';
import { startApp } from '../../support/app.ts';

const source = `
  enum SOIL { clay, Loam, sand }
  persistent object Plot {
    string name; int rows; bigint seeds; decimal area; bool fenced; date sown; datetime watered; SOIL soil;
    @ManyToOne Plot parent via parts;
    @ManyToMany Plot borders via borderedBy;
  }`;

const day = 86_400_000;
const ids = Array.from(
  { length: 30 },
  (_, n) => `00000000-0000-4000-8000-${String(n).padStart(12, '0')}`,
);
const text = fc.string({
  unit: fc.constantFrom('a', 'B', '%', '_', '\\', ' ', 'é', 'Σ', 'ς', 'İ', 'i', '\uffee', '😀'),
  maxLength: 3,
});
const values = {
  name: ['string', text],
  rows: ['int', fc.integer({ min: -2, max: 2 })],
  seeds: ['bigint', fc.constantFrom(0n, 2n, 9007199254740992n, 9007199254740993n)],
  area: ['decimal', fc.constantFrom(-0.5, 0, -0, 0.1, 2, 9007199254740992, NaN, Infinity)],
  fenced: ['bool', fc.boolean()],
  sown: ['date', fc.integer({ min: -1, max: 2 }).map((n) => n * day)],
  watered: ['datetime', fc.integer({ min: -1, max: 2 })],
  soil: ['enum', fc.constantFrom('clay', 'Loam', 'sand')],
} as const;
type Name = keyof typeof values;
const names = Object.keys(values) as Name[];
const numbers: Name[] = ['rows', 'seeds', 'area'];
const valueOf = (name: Name) =>
  fc.option<string | number | bigint | boolean>(values[name][1], { freq: 5 });

/** An attribute, and the one whose kind of value it is compared with: itself, or a wider number. */
const pair = fc.constantFrom(
  ...names.map((name) => [name, name]),
  ...numbers.flatMap((name, index) => numbers.slice(index + 1).map((wider) => [name, wider])),
);

const leaf = fc.oneof(
  pair.chain(([attribute, like]) =>
    fc
      .oneof(
        fc.record({
          kind: fc.constant('compare'),
          operator: fc.constantFrom('=', '<', '<=', '>', '>='),
          value: valueOf(like),
        }),
        fc.record({ kind: fc.constant('in'), values: fc.array(valueOf(like), { maxLength: 3 }) }),
        fc.constant({ kind: 'empty' }),
      )
      .map((test) => ({ ...test, attribute, type: { kind: values[like][0] } })),
  ),
  fc.record({
    kind: fc.constant('text'),
    attribute: fc.constant('name'),
    position: fc.constantFrom('start', 'anywhere', 'end'),
    value: fc.option(text),
    ignoreCase: fc.boolean(),
  }),
  fc.record({
    kind: fc.constant('related'),
    relationship: fc.constantFrom('parent', 'parts', 'borders', 'borderedBy'),
    ids: fc.oneof(fc.constant('any'), fc.subarray(ids, { maxLength: 8 })),
  }),
);

const { selector } = fc.letrec((tie) => ({
  selector: fc.oneof(
    { maxDepth: 3 },
    leaf,
    fc.record({ kind: fc.constant('not'), operand: tie('selector') }),
    fc.record({
      kind: fc.constantFrom('and', 'or'),
      operands: fc.array(tie('selector'), { maxLength: 3 }),
    }),
  ),
})) as { selector: fc.Arbitrary<Selector> };

const order = fc.array(
  fc.record({ attribute: fc.constantFrom(...names), descending: fc.boolean() }),
  { maxLength: 2 },
);
const edit = fc
  .constantFrom(...names)
  .chain((name) => fc.tuple(fc.nat(ids.length - 1), fc.constant(name), valueOf(name)));

test('a random selector gives the same rows, in the same order, in memory, in SQL and live', async () => {
  const app = await startApp(source);
  const shape = app.runtime.shapes.get('Plot');
  await app.runtime.transaction({ actor: apiCaller }, async (context) => {
    const plots = ids.map((id) => new Entity(shape, id));
    for (const [index, name, value] of fc.sample(edit, { seed: 1, numRuns: 500 })) {
      assign(context, plots[index], shape.field(name).slot, value);
    }
    for (const [n, plot] of plots.entries()) {
      if (n % 3) await assignOne(context, plot, shape.end('parent'), plots[(n * 7) % 11]);
      if (n % 4) await assignOne(context, plot, shape.end('borders'), plots[(n * n) % 30]);
      await save(context, plot);
    }
  });
  await app.rows(`UPDATE plot SET watered = watered + interval '400 microseconds' WHERE rows > 0`);

  let partial = 0;
  await fc.assert(
    fc.asyncProperty(
      selector,
      order,
      fc.array(edit, { maxLength: 4 }),
      (chosen, keys: SortKey[], edits) =>
        app.runtime.transaction({ actor: apiCaller, rollBack: true }, async (context) => {
          const idsOf = (entities: Entity[]) => entities.map(({ id }) => id);
          const all = await findMatching(context, shape, everything);
          const live = selectionOf(shape, chosen, keys);
          await entitiesIn(context, live);
          for (const [index, name, value] of edits)
            assign(context, all[index], shape.field(name).slot, value);

          const caughtUp = idsOf(await entitiesIn(context, live));
          const inMemory = await entitiesIn(
            context,
            await narrow(context, listOf(shape, all), chosen),
          );
          // Microseconds order rows that a program sees as simultaneous.
          const comparable = (list: string[]) =>
            keys.some(({ attribute }) => attribute === 'watered') ? list.toSorted() : list;
          const inSql = comparable(
            idsOf(await findMatching(context, shape, chosen, { order: keys })),
          );
          expect(comparable(idsOf(inMemory.sort(comparisonOf(shape, keys))))).toEqual(inSql);
          expect(comparable(caughtUp)).toEqual(inSql);
          if (inSql.length > 0 && inSql.length < ids.length) partial++;
        }),
    ),
    { seed: 7, numRuns: Number(process.env.HELIUM_TEST_RUNS ?? 400) },
  );
  expect(partial).toBeGreaterThan(100);
});
