import { describe, expect, it } from 'vitest';
import type { Objects } from './models.ts';
import { descriptions, schemaUnderTest } from './schema-under-test.ts';

const before: Objects = { Visit: { fee: 'int', note: 'string' }, Nurse: {} };
const visit = (members: Objects[string]): Objects => ({ ...before, Visit: members });

describe('the plan', async () => {
  const app = schemaUnderTest();
  const limits = schemaUnderTest();
  const preview = async (model: Objects, run = {}) => {
    if (!(await app.columns('visit')).fee) {
      await app.migrate({ ...before, Ward: {} });
      await app.migrate(before);
      await app.sql(
        "INSERT INTO visit (fee, note) SELECT 1, repeat('x', 300) FROM generate_series(1, 20000)",
      );
    }
    return app.preview(model, { warnOfServing: true, ...run });
  };

  it('says what each change blocks and how large its table is, and suggests --online', async () => {
    const model = { ...visit({ ...before.Visit, nurse: 'ManyToOne Nurse' }), Bed: {} };
    const { changes, warnings } = await preview(model);
    expect(changes).toMatchObject([
      { blocks: 'reads and writes', duration: 'moment', table: 'visit' },
      { blocks: 'writes', duration: 'scan', table: 'visit' },
      { blocks: 'nothing' },
      { blocks: 'writes', duration: 'scan', table: 'visit' },
    ]);
    expect(Math.abs(changes[0].rows! / 20_000 - 1)).toBeLessThan(0.15);
    expect(changes[0].bytes).toBeGreaterThan(6e6);
    expect(warnings).toEqual([
      expect.stringMatching(/reads and writes of visit \(about .*--online/),
    ]);
    expect((await preview(model, { online: true })).warnings).toEqual([]);
  });

  it('suggests it for a new attribute only when scripts would prolong the lock', async () => {
    const model = visit({ ...before.Visit, tag: ['string', { kind: 'maxlen', limit: 3 }] });
    expect((await preview(visit({ ...before.Visit, tag: 'int' }))).warnings).toEqual([]);
    expect((await preview(model, { online: true })).warnings).toEqual([]);
    const scripts = { 'a.sql': '\nUPDATE visit SET tag = 1' };
    expect(await preview(visit({ ...before.Visit, tag: 'int' }), { scripts })).toMatchObject({
      warnings: [expect.stringContaining('until every script has run')],
      notices: [expect.stringMatching(/a\.sql:2 may hold up writes of visit .*helium: online/)],
    });
  });

  it.each([
    [{ ...before.Visit, tag: ['int', { kind: 'notnull' }] }, {}, 'its inserts of Visit will fail'],
    [{ fee: ['int', { kind: 'minval', limit: 0 }] }, {}, 'does not check minval(0) of Visit.fee'],
    [{ price: 'int' }, { rename: ['Visit.fee=price'] }, 'uses the column visit.fee'],
    [{ fee: 'int' }, { prune: [{ table: 'visit', column: 'note' }] }, 'uses the column visit.note'],
  ])('warns of what breaks the running release: %j %j', async (members, run, warning) => {
    const { warnings } = await preview(visit(members as never), { online: true, ...run });
    expect(warnings).toEqual([expect.stringContaining(warning)]);
  });

  it.each([
    ['decimal', -5, 40, []],
    ['bigint', -9, 80, []],
    ['decimal', -4.5, 40, ['minval(-4.5)']],
    ['int', -5, 39, ['maxlen(39)']],
  ])('warns only of a limit that is stricter: %s, %d, %d', async (type, least, longest, rules) => {
    const limited = (type: string, least: number, longest: number) =>
      ({
        Dose: {
          size: [type, { kind: 'minval', limit: least }],
          lot: ['string', { kind: 'maxlen', limit: longest }],
        },
      }) as Objects;
    await limits.migrate(limited('int', -5, 40));
    const run = { warnOfServing: true, online: true };
    const { warnings } = await limits.preview(limited(type, least, longest), run);
    expect(warnings).toEqual(rules.map((rule) => expect.stringContaining(`not check ${rule}`)));
  });

  it('does not warn of pruning what that release has no use for', async () => {
    const report = await preview(before, { prune: [{ table: 'ward' }] });
    expect([descriptions(report), report.warnings]).toEqual([['Drop the table ward'], []]);
  });
});
