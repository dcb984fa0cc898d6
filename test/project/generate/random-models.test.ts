import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../../src/compiler/index.ts';
import { format, isFormattable } from '../../../src/compiler/format/index.ts';
import { runTests, withTestSchema } from '../../../src/host/index.ts';
import { entryPoints } from '../../../src/model/index.ts';
import { compileApp, sourcesOf } from '../../support/app.ts';
import { testDatabase } from '../../support/database.ts';
import { expectClean, generated } from './support.ts';

const seed = Number(process.env.HELIUM_TEST_SEED ?? 1);
const cases = Number(process.env.HELIUM_TEST_CASES ?? 3);

const objectNames = [
  'Tool',
  'Sheep',
  'Person',
  'User',
  'Case',
  'ToolList',
  'Index',
  'SMSLog',
  'stock_item',
  'Choices',
  'Partner',
  'Length',
  'IsNew',
];
const awkwardNames = [
  'length',
  'first',
  'user',
  'all',
  'save',
  'new',
  'date',
  'unit',
  'object',
  'count',
  'select',
  'empty',
];
const memberNames = [
  ...[
    'name',
    'title',
    'firstName',
    'surname',
    'notes',
    'email',
    'mobileNumber',
    'photo',
    'password',
    'tool',
    'tools',
    'choices',
  ],
  ...[
    'full_name',
    'fullName',
    'heading',
    'partner',
    'entered',
    'converted',
    'i',
    'line1',
    'HIVStatus',
    'x',
    'people',
    'parent',
  ],
  ...awkwardNames,
];

const validators = `
enum KIND { Plain, IN_PROGRESS, USD }
validator needed { notnull(); }
validator brief { notnull(); minlen(1); maxlen(3); }
validator lengthy { minlen(30); maxlen(400); }
validator coded { notnull(); regex("^[A-Z]{2}-\\\\d{3,5}$"); }
validator strong { notnull(); regex("^(?=.*\\\\d)(?=.*[A-Z]).{8,}$"); maxlen(12); }
validator below { notnull(); maxval(-3); }
validator narrow { notnull(); minval(100); maxval(101); }
`;

const typed = (types: string[], rules: string[]) =>
  fc.tuple(fc.constantFrom(...types), fc.constantFrom('', ...rules));

const attribute = fc.oneof(
  typed(['string'], ['needed', 'brief', 'lengthy', 'coded', 'strong']),
  typed(['int', 'bigint', 'decimal'], ['below', 'narrow']),
  {
    weight: 2,
    arbitrary: typed(['bool', 'uuid', 'date', 'datetime', 'blob', 'json', 'KIND'], ['needed']),
  },
);

const relationship = fc.record({
  multiplicity: fc.constantFrom('OneToOne', 'ManyToOne', 'OneToMany', 'ManyToMany'),
  target: fc.nat(),
  hasVia: fc.boolean(),
});

const access = fc.constantFrom(
  ...['', '', '', '@Restrict("Store Keeper", all())'],
  ...[
    '@RolesAllowed("Store Keeper", "r") @RolesAllowed("Admin", "rw")',
    '@RolesAllowed("Admin", "rw")',
  ],
);

const objects = fc.uniqueArray(
  fc.record({
    name: fc.constantFrom(...objectNames),
    access,
    attributes: fc.array(attribute, { maxLength: 7 }),
    relationships: fc.array(relationship, { maxLength: 3 }),
    names: fc.shuffledSubarray(memberNames, { minLength: memberNames.length }),
  }),
  { minLength: 1, maxLength: 4, selector: ({ name }) => name },
);

const roles = [
  { name: 'Keeper', access: '@Role("Store Keeper")' },
  { name: 'Admin', access: '@Role("Admin")' },
];

/** A model, and requests for the views of its objects. One object gets them for a second role. */
const models = objects
  .map((drawn) => {
    const all = [
      ...drawn,
      ...roles.map((role) => ({ ...role, attributes: [], relationships: [], names: memberNames })),
    ];
    const unused = all.map(({ names }) => [...names]);
    const declarations = all.map(({ name, access, attributes, relationships }, at) => {
      const members = [
        ...attributes.map(
          ([type, rule]) => `${rule && `@${rule}("invalid.${rule}")`} ${type} ${unused[at].pop()};`,
        ),
        ...relationships.map(({ multiplicity, target, hasVia }) => {
          const via = hasVia ? `via ${unused[target % all.length].pop()}` : '';
          return `@${multiplicity} ${all[target % all.length].name} ${unused[at].pop()} ${via};`;
        }),
      ];
      return `${access} @NotTracked persistent object ${name} {\n${members.join('\n')}\n}`;
    });
    const requests = [
      ...drawn
        .filter(({ access }) => !access.startsWith('@RolesAllowed("Admin"'))
        .map(({ name }) => ({ object: name, role: 'Store Keeper' })),
      ...[drawn[0].name, 'Keeper'].map((object) => ({ object, role: 'Admin' })),
    ];
    return { files: { 'model/Model.mez': validators + declarations.join('\n') }, requests };
  })
  // Some draws give two columns one name.
  .filter(({ files }) => compile(sourcesOf(files)).app !== undefined);

test.each(fc.sample(models, { seed, numRuns: cases }))(
  'the views of random model %# draw no warning, are formatted, and pass their tests',
  async ({ files, requests }) => {
    const all = generated(files, ...requests);
    expectClean(all, files['model/Model.mez']);
    for (const [path, text] of Object.entries(all))
      if (isFormattable(path) && !(path in files))
        expect(format({ path, text })).toEqual({ ok: true, text });

    const compiled = compileApp(all);
    const tests = entryPoints(compiled.app, 'test').map((each) => each.function);
    expect(tests.length).toBeGreaterThanOrEqual(requests.length);
    const outcomes = await withTestSchema(compiled, testDatabase(), (database) =>
      runTests(compiled, tests, database),
    );
    const failures = outcomes.flatMap(({ failure }) => failure?.messageWithStack ?? []);
    expect(failures, files['model/Model.mez']).toEqual([]);
  },
);
