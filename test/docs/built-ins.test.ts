import { expect, test } from 'vitest';
import { prelude } from '../../src/compiler/bind/index.ts';
import { overloadsOf, namesUnder, signatureOf } from '../../src/compiler/check/overloads.ts';
import { selectorForms } from '../../src/compiler/check/selector-forms.ts';
import { builtIns, unbuiltBuiltIns } from '../../src/model/index.ts';

const introduction = `# Built-in functions

<!-- Generated from src/model/built-ins and src/compiler/bind/prelude.mez. To update it: npx vitest run test/docs -u -->

Arguments [convert implicitly](language.md#conversions). A null argument throws, unless its parameter is marked with
\`?\`, has the type \`any\`, or is a collection, which then acts as empty. A parameter with … takes any number of
arguments, and one in brackets may be left out. \`T\` is the object type, and \`V\` the type of the elements.

Where a function is marked _ours_, Helium has its name but not this signature. Where it is marked _guessed_, only the
number of arguments is Helium's.`;

const titles = {
  'T:': 'On an object type',
  'object.': 'On an object',
  'role.': 'On a role object',
  'values.': 'On a collection of primitives or enums',
  'objects.': 'On a collection of objects',
  'roles.': 'On a collection of role objects',
  'json.': 'On a JSON object',
  'String:': 'String (also spelt Strings)',
};

function itemsUnder(prefix: string): string[] {
  return namesUnder(prefix)
    .flatMap((name) => overloadsOf(prefix, name))
    .map((overload) => {
      const parameters = overload.parameters.map((parameter) =>
        parameter.nullable ? { ...parameter, name: `${parameter.name}?` } : parameter,
      );
      const marks = `${overload.ours ? ' _Ours._' : ''}${overload.guessed ? ' _Guessed._' : ''}`;
      return `- \`${signatureOf({ ...overload, parameters })}\`: ${overload.doc}${marks}`;
    });
}

function section(prefix: string): string {
  const earlier = prefix === 'objects.' ? itemsUnder('values.') : [];
  const items = itemsUnder(prefix).filter((item) => !earlier.includes(item.replace(/\bT\b/g, 'V')));
  return [
    `## ${titles[prefix] ?? prefix.slice(0, -1)}`,
    ...(earlier.length > 0 ? ['It has the functions above, but sorts by an attribute.'] : []),
    items.join('\n'),
  ].join('\n\n');
}

test('the reference of built-ins agrees with their table', async () => {
  const prefixes = new Set(Object.keys(builtIns).map((key) => key.replace(/(?<=[:.]).*/, '')));
  const selectors = [...selectorForms].map(
    ([name, { parameters, doc }]) => `- \`${name}(${parameters.join(', ')})\`: ${doc}`,
  );
  const page = [
    introduction,
    ...[...prefixes].map(section),
    '## Selectors',
    'Written `T:equals(…)` on a persistent object, and without `T:` inside another selector or `select`. Each line says which objects match.',
    selectors.join('\n'),
    '## Objects and enums',
    'Every app has these, without declaring them.',
    ['```', prelude.text.replace(/^(\/\/.*\n)+/, '').trim(), '```'].join('\n'),
    '## Not supported',
    `A call to one of these compiles with a warning, and throws when it is reached: ${unbuiltBuiltIns.map((name) => `\`${name}\``).join(', ')}.`,
  ];
  await expect(`${page.join('\n\n')}\n`).toMatchFileSnapshot('../../docs/built-ins.md');
});
