import { expect, it } from 'vitest';
import {
  actionAttributes,
  type AttributeRule,
  bindingAttributes,
  type ChildRule,
  type ElementRule,
  expectations,
  gridAttributes,
  labelAttributes,
  viewElements,
} from '../../src/model/index.ts';

const introduction = `# View reference

<!-- Generated from src/model/views/elements. To update it: npx vitest run test/docs -u -->

A view is a \`.vxml\` file under \`web-app/views\`. It has the name of its file, which must be unique in the app.

\`\`\`xml
<ui xmlns="http://uiprogram.mezzanine.com/View">
  <view label="title.ward" unit="Wards" init="init">
    <textfield label="field.name" cols-md="6">
      <binding variable="ward"><attribute name="name"/></binding>
    </textfield>
    <submit label="button.save" action="save"/>
  </view>
</ui>
\`\`\`

Children may come in any order. \`helium compile\` checks every name and type in a view. A missing translation or
image, an unknown attribute and an element in the wrong place are warnings. An _item_ is one object or value of
the nearest \`<collectionSource>\` or \`<enum>\`. Images are in \`web-app/images\`, and are named without an extension,
in any letter case. Elements may be nested 100 deep, and the entities of a DOCTYPE are never expanded.`;

const groups = {
  Grid: gridAttributes,
  Label: labelAttributes,
  Action: actionAttributes,
  Binding: bindingAttributes,
};

const plainKinds = {
  text: 'text',
  boolean: '`true` or `false`',
  length: 'a length in `px`, `%`, `vh`, `em` or `rem`',
  key: 'a translation key',
  image: 'an image',
  icon: 'an image, or the name of a Material Design icon',
  static: 'a file in `web-app/static`',
  unit: 'a unit',
  role: 'a role, as named in `@Role`',
  view: 'a view',
  enum: 'an enum',
  outcome: 'the outcome of a `<navigation>`',
  variable: 'a variable',
  getter: 'a function',
  steps: 'a path',
};

function valueOf(rule: AttributeRule): string {
  switch (rule.kind) {
    case 'choice':
      return rule.values.map((value) => `\`${value}\``).join(', ');
    case 'percentage':
      return [
        `${rule.least}% to ${rule.most}%`,
        ...Object.entries(rule.words ?? {}).map(([word, size]) => `\`${word}\` (${size}%)`),
      ].join(', ');
    case 'integer':
      if (rule.most < 2 ** 31 - 1) return `${rule.least} to ${rule.most}`;
      return rule.least < 0 ? 'a whole number' : `${rule.least} or more`;
    case 'path':
      return `a path from the item to ${expectations[rule.gives]}`;
    case 'function': {
      const argument = rule.takes === 'item' ? 'the item' : `a ${rule.takes}`;
      const takes = rule.takes ? `${argument}${rule.mayIgnore ? ' or nothing' : ''}` : 'nothing';
      return `a function that takes ${takes}${rule.gives ? `, and returns ${expectations[rule.gives]}` : ''}`;
    }
    default:
      return plainKinds[rule.kind];
  }
}

function attributeTable(attributes: [string, AttributeRule][]): string[] {
  const rows = attributes.map(
    ([name, rule]) =>
      `| \`${name}\`${rule.required ? ' (required)' : ''} | ${valueOf(rule)} | ${rule.summary} |`,
  );
  const heading = ['| Attribute | Value | Meaning |', '| --- | --- | --- |'];
  return rows.length > 0 ? [[...heading, ...rows].join('\n')] : [];
}

function child([name, { required, repeats, gives }]: [string, ChildRule]): string {
  const notes = [required && 'required', gives && expectations[gives]].filter(Boolean).join('; ');
  return `[\`${name}\`](#${name.toLowerCase()})${repeats ? '…' : ''}${notes && ` (${notes})`}`;
}

function section([name, rule]: [string, ElementRule]): string[] {
  const shared = Object.entries(groups).filter(([, group]) =>
    Object.keys(group).every((key) => key in rule.attributes),
  );
  const own = Object.entries(rule.attributes).filter(
    ([key, attribute]) => !shared.some(([, group]) => group[key] === attribute),
  );
  const links = shared
    .map(([title]) => title.toLowerCase())
    .map((it) => `[${it}](#${it}-attributes)`);
  const children = Object.entries(rule.children).map(child);
  return [
    `### ${name}`,
    [
      rule.summary,
      rule.retired && 'It compiles with a warning, and a placeholder is shown.',
      rule.content &&
        `Its text is ${rule.content.required ? valueOf(rule.content) : 'the same as `value`'}.`,
      links.length > 0 && `It takes the ${links.join(' and ')} attributes.`,
    ]
      .filter(Boolean)
      .join(' '),
    ...attributeTable(own),
    ...(children.length > 0 ? [`Children: ${children.join(', ')}.`] : []),
  ];
}

it('has a reference page that agrees with the table of view elements', async () => {
  const page = [
    introduction,
    '## Shared attributes',
    ...Object.entries(groups).flatMap(([title, group]) => [
      `### ${title} attributes`,
      ...attributeTable(Object.entries(group)),
    ]),
    '## Elements',
    'A child that is followed by … may be repeated.',
    ...Object.entries(viewElements).flatMap(section),
  ];
  await expect(`${page.join('\n\n')}\n`).toMatchFileSnapshot('../../docs/views-reference.md');
});
