import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  migrate,
  reasonNotToStart,
  parseRename,
  platformSchema,
  type Storage,
} from '../../../src/database/index.ts';
import { pairsOf, storedEnds } from '../../../src/database/schema/links.ts';
import { columnName, quoteName, tableName, type Model } from '../../../src/model/index.ts';
import { killedAt, type App } from './interference.ts';
import { modelOf } from './models.ts';
import { edited, edits, type EditedModel } from './random-edits.ts';
import { deploymentOf, id, schemaUnderTest } from './schema-under-test.ts';

const sample: Record<string, (n: number) => unknown> = {
  int: (n) => n % 4,
  bigint: (n) => n % 4,
  decimal: (n) => (n % 4) / 2,
  string: (n) => `text ${n}`,
  bool: (n) => n % 2 === 0,
  uuid: id,
  date: (n) => `${2000 + (n % 50)}-01-01`,
  blob: (n) => Buffer.from([n]),
  enum: () => 'calm',
};

let serial = 0;

/** Adds a row to each table and a link to each relationship, wherever the validators allow it. */
async function populate(app: App, model: Model) {
  const added = new Map<string, string>();
  for (const { name, attributes } of model.objects) {
    const columns = ['_id_', ...attributes.map(columnName)].map(quoteName);
    const values = [id(++serial), ...attributes.map(({ type }) => sample[type.kind](serial))];
    const insert = `INSERT INTO ${quoteName(tableName(name))} (${columns}) VALUES (${values.map((_, i) => `$${i + 1}`)})`;
    await app.sql(insert, values).then(
      () => added.set(name, id(serial)),
      (error) => expect(error.code).toBe('23514'),
    );
  }
  for (const end of storedEnds(model).filter(({ origin }) => origin === 'declared')) {
    const ids = [added.get(end.owner), added.get(end.target)];
    if (ids.includes(undefined)) continue;
    const { table, ownColumn, targetColumn } = pairsOf(end);
    const [name, own, target] = [table, ownColumn, targetColumn].map(quoteName);
    if (end.multiplicity === 'ManyToMany')
      await app.sql(`INSERT INTO ${name} (${own}, ${target}) VALUES ($1, $2)`, ids);
    else if (ownColumn === '_id_')
      await app.sql(`UPDATE ${name} SET ${target} = $2 WHERE _id_ = $1`, ids);
    else await app.sql(`UPDATE ${name} SET ${own} = $1 WHERE _id_ = $2`, ids);
  }
}

/** Every value by PostgreSQL's own identity for its column, which a rename keeps and a drop ends. */
async function storedValues(app: App) {
  const columns = await app.sql(
    `SELECT relname AS table, attname AS column, c.oid || '.' || attnum AS key
     FROM pg_class c JOIN pg_attribute ON attrelid = c.oid AND attnum > 0 AND NOT attisdropped
     WHERE relnamespace = $1::regnamespace AND relkind = 'r' AND relname !~ '^__'`,
    [app.schema],
  );
  const each = columns.map(
    ({ table, column }) =>
      `(SELECT json_agg(${quoteName(column)}::text ORDER BY _tstamp_) FILTER (WHERE ${quoteName(column)} IS NOT NULL) FROM ${quoteName(table)})`,
  );
  const [values] = await app.values(`SELECT ARRAY[${each}]`);
  return columns
    .map((column, i) => ({ ...column, values: (values as unknown[])[i] }))
    .filter(({ values }) => values);
}

/** What the app sees: the values of each attribute and the pairs of each relationship. */
async function visibleValues(app: App, model: Model) {
  const queries = [
    ...model.objects.flatMap(({ name, attributes }) =>
      attributes.map((each) => [`${name}.${each.name}`, tableName(name), '_id_', columnName(each)]),
    ),
    ...storedEnds(model)
      .filter(({ origin }) => origin === 'declared')
      .map((end) => [`${end.owner}.${end.name}`, ...Object.values(pairsOf(end))]),
  ];
  const seen = new Map<string, unknown>();
  for (const [member, ...names] of queries) {
    const [table, a, b] = names.map(quoteName);
    seen.set(
      member,
      await app.values(
        `SELECT ${a} || ' ' || ${b}::text FROM ${table} WHERE (${a}, ${b}) IS NOT NULL ORDER BY 1`,
      ),
    );
  }
  return seen;
}

function renamed(member: string, [rename]: string[]): string {
  if (!rename) return member;
  const [from, to] = rename.split('=');
  return member.replace(new RegExp(`^${from}(?=$|[._])`), from.replace(/\w+$/, to));
}

const modelFor = ({ objects, untracked }: EditedModel) =>
  modelOf(objects, { untracked, enums: { MOOD: ['calm'] } });

it.each(['in one transaction', 'online, with kills'])(
  'takes random models through random edits %s, and each either refuses cleanly or keeps every value',
  async (mode) => {
    const online = mode !== 'in one transaction';
    const app = schemaUnderTest();
    const outcomes = {
      applied: 0,
      refused: 0,
      renamed: 0,
      pruned: 0,
      ...(online && { killed: 0 }),
    };
    const property = fc.asyncProperty(edits(12), edits(14), async (start, steps) => {
      await app.sql(`DROP SCHEMA IF EXISTS ${app.schema}, ${platformSchema(app.schema)} CASCADE`);
      let current = start.reduce<EditedModel>(edited, {
        objects: { Visit: {}, User: {} },
        untracked: [],
        rename: [],
      });
      await app.migrate(modelFor(current));

      for (const step of steps) {
        const next = edited(current, step);
        const [present, model] = [modelFor(current), modelFor(next)];
        await populate(app, present);
        const [stored, visible] = [await storedValues(app), await visibleValues(app, present)];
        const prune: readonly Storage[] =
          step.prune && !next.rename.length ? (await app.preview(model)).leftovers : [];
        const run = { rename: next.rename, prune, online };
        const preview = await app.preview(model, run);

        if (preview.refusals.length > 0) {
          expect((await app.refusal(model, run)).message).toContain(preview.refusals[0].problem);
          expect(await storedValues(app)).toEqual(stored);
          expect((await app.preview(present)).upToDate).toBe(true);
          outcomes.refused++;
          continue;
        }
        const renames = next.rename.map((text) => parseRename(text)!);
        const killed =
          online &&
          (await killedAt(1 + (step.pick[2] % 5), app, async (database) => {
            const { changes } = await migrate(database, deploymentOf(model), { ...run, renames });
            expect(changes).toEqual(preview.changes);
          }));
        if (killed) {
          outcomes.killed!++;
          // A rename is the one step that the old release cannot outlive.
          if (!preview.changes.some(({ description }) => description.startsWith('Rename'))) {
            expect(await reasonNotToStart(app.database, deploymentOf(present))).toBeUndefined();
            expect(await visibleValues(app, present)).toEqual(visible);
          }
          expect(
            (await app.migrate(model, { ...run, online: step.pick[1] % 2 === 0 })).drift,
          ).toEqual([]);
        } else {
          expect((await app.migrate(model, run)).changes).toEqual(online ? [] : preview.changes);
        }
        const kept = new Map((await storedValues(app)).map(({ key, values }) => [key, values]));
        for (const { table, column, key, values } of stored) {
          const pruned = prune.some(
            (each) => each.table === table && (each.column ?? column) === column,
          );
          expect(kept.get(key), `${table}.${column}`).toEqual(pruned ? undefined : values);
        }
        const now = await visibleValues(app, model);
        // A member that keeps its place in the model shows what it did, unless it was declared anew.
        for (const [member, values] of ['attribute', 'link'].includes(step.action) ? [] : visible) {
          const name = renamed(member, next.rename);
          const undeclared = !next.rename.length && ['move', 'rename'].includes(step.action);
          if (now.has(name) && !undeclared) expect(now.get(name), member).toEqual(values);
        }
        outcomes.applied += Math.sign(preview.changes.length);
        outcomes.renamed += next.rename.length;
        outcomes.pruned += Math.sign(prune.length);
        current = next;
      }
    });
    const seed = Number(process.env.HELIUM_TEST_SEED ?? 4);
    await fc.assert(property, {
      seed,
      numRuns: Number(process.env.HELIUM_TEST_RUNS ?? (online ? 5 : 8)),
      endOnFailure: true,
    });
    expect(Math.min(...Object.values(outcomes)), JSON.stringify(outcomes)).toBeGreaterThan(1);
  },
);
