import { expect, test } from 'vitest';
import { overloadsOf, namesUnder, signatureOf } from '../../src/compiler/check/overloads.ts';
import { selectorForms } from '../../src/compiler/check/selector-forms.ts';
import { builtIns, unbuiltBuiltIns } from '../../src/model/index.ts';

const introduction = `# Built-in functions

<!-- Generated from src/model/built-ins. To update it: npx vitest run test/docs -u -->

Arguments [convert implicitly](language.md#conversions). A null argument throws, except for a parameter that the
last column lists, a parameter of type \`any\`, and a collection, which acts as empty. A parameter with … takes any
number of arguments, and one in brackets may be left out. \`T\` is the object type, and \`V\` the type of the elements. Where a function is marked _ours_,
Helium has its name but not this signature. Where it is marked _guessed_, only the number of arguments is Helium's.`;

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

const cell = (text: string) => text.replaceAll('|', '\\|');

function section(prefix: string): string {
  const rows = namesUnder(prefix)
    .flatMap((name) => overloadsOf(prefix, name))
    .map((overload) => {
      const nullable = overload.parameters
        .filter((parameter) => parameter.nullable)
        .map(({ name }) => `\`${name}\``);
      return `| \`${cell(signatureOf(overload))}\` | ${overload.doc}${overload.ours ? ' _Ours._' : ''}${overload.guessed ? ' _Guessed._' : ''} | ${nullable.join(', ')} |`;
    });
  const title = titles[prefix] ?? prefix.slice(0, -1);
  return [
    `## ${title}\n`,
    '| Function | Does | May be null |',
    '| --- | --- | --- |',
    ...rows,
  ].join('\n');
}

test('the reference of built-ins agrees with their table', async () => {
  const prefixes = new Set(Object.keys(builtIns).map((key) => key.replace(/(?<=[:.]).*/, '')));
  const selectors = [...selectorForms].map(
    ([name, { parameters, doc }]) => `| \`${name}(${parameters.join(', ')})\` | ${doc} |`,
  );
  const page = [
    introduction,
    ...[...prefixes].map(section),
    '## Selectors',
    'Written `T:equals(…)` on a persistent object, and without `T:` inside another selector or `select`.',
    ['| Selector | Matches when |', '| --- | --- |', ...selectors].join('\n'),
    '## Not supported',
    `A call to one of these compiles with a warning, and throws when it is reached: ${unbuiltBuiltIns.map((name) => `\`${name}\``).join(', ')}.`,
  ];
  await expect(`${page.join('\n\n')}\n`).toMatchFileSnapshot('../../docs/built-ins.md');
});
