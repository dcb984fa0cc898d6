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
import { actionChildren, actionGroupAttributes } from '../../src/model/views/elements/groups.ts';
import { one } from '../../src/model/views/elements/rules.ts';

const introduction = `# View reference

<!-- Generated from src/model/views/elements. To update it: npx vitest run test/docs -u -->

A view is a \`.vxml\` file under \`web-app/views\`. It has the name of its file, which must be unique in the app.
[The web app](web-app.md) says how views behave.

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

type Members = Pick<ElementRule, 'attributes' | 'children'>;

/** What many elements have in common, which the page describes once. */
const groups: Record<string, Members> = {
  Grid: { attributes: gridAttributes, children: {} },
  Label: { attributes: labelAttributes, children: {} },
  Action: { attributes: actionAttributes, children: actionChildren },
  'Action menu': { attributes: actionGroupAttributes, children: {} },
  Binding: { attributes: bindingAttributes, children: { attribute: one } },
};

const elements = Object.entries(viewElements).filter(([, rule]) => !rule.retired);
const retired = Object.keys(viewElements).filter((name) => viewElements[name].retired);
const widgets = Object.keys(viewElements.widgetgroup.children).filter((it) => it !== 'visible');

/** The elements that differ from this one only in their summary. They share a section. */
function alike(name: string): string[] {
  const shapeOf = (rule: ElementRule) => JSON.stringify({ ...rule, summary: '' });
  const shape = shapeOf(viewElements[name]);
  return elements.filter(([, rule]) => shapeOf(rule) === shape).map(([other]) => other);
}

const code = (name: string) => `\`${name}\``;
const anchorOf = (heading: string) => `#${heading.toLowerCase().replaceAll(' ', '-')}`;
const headingOf = (names: string[]) =>
  `${names[0]}${names.length > 1 ? ' and similar elements' : ''}`;
const linkTo = (name: string) => `[${code(name)}](${anchorOf(headingOf(alike(name)))})`;
const isInUse = (name: string) => !viewElements[name].retired;
const inWords = (items: string[]) => new Intl.ListFormat('en-GB').format(items);

function describeAttributes(attributes: [string, AttributeRule][]): string[] {
  const ignored = attributes.filter(([, { summary }]) => summary === 'Has no effect.');
  const items = attributes
    .filter((attribute) => !ignored.includes(attribute))
    .map(
      ([name, rule]) =>
        `- ${code(name)} (${rule.required ? 'required; ' : ''}${valueOf(rule)}): ${rule.summary}`,
    );
  const names = inWords(ignored.map(([name]) => code(name)));
  return [items.join('\n'), names && `${names} ${ignored.length > 1 ? 'have' : 'has'} no effect.`];
}

function describeChildren(children: [string, ChildRule][]): string {
  const takesWidgets = widgets.every((widget) => children.some(([name]) => name === widget));
  const items = children
    .filter(([name]) => isInUse(name) && !(takesWidgets && widgets.includes(name)))
    .map(([name, { required, repeats, gives }]) => {
      const notes = [required && 'required', gives && expectations[gives]].filter(Boolean);
      return `${linkTo(name)}${repeats ? '…' : ''}${notes.length > 0 ? ` (${notes.join('; ')})` : ''}`;
    });
  if (takesWidgets) items.push('any [widgets](#elements)');
  return items.length > 0 ? `Children: ${items.join(', ')}.` : '';
}

function groupSection([title, { attributes, children }]: [string, Members]): string[] {
  const described = Object.entries(attributes).filter(([name]) => !name.startsWith('offset-'));
  return [
    `### ${title} group`,
    ...describeAttributes(described),
    attributes === gridAttributes
      ? 'For each `cols-…` there is an `offset-…` (0 to 12), which leaves that many twelfths empty before the element.'
      : '',
    describeChildren(Object.entries(children)),
  ];
}

function elementSection([name, rule]: [string, ElementRule]): string[] {
  const names = alike(name);
  if (names[0] !== name) return [];
  const parts = ['attributes', 'children'] as const;
  // An element may give some of a group's attributes a meaning of its own, but not all of them.
  const shared = Object.entries(groups).filter(
    ([, group]) =>
      parts.every((part) => Object.keys(group[part]).every((key) => key in rule[part])) &&
      Object.entries(group.attributes).some(([key, it]) => rule.attributes[key] === it),
  );
  const own = (part: keyof Members) =>
    Object.entries(rule[part]).filter(
      ([key, member]) => !shared.some(([, group]) => group[part][key] === member),
    );
  const links = shared.map(([title]) => `[${title.toLowerCase()}](${anchorOf(`${title} group`)})`);
  const notes = [
    rule.content &&
      `The element's text is ${rule.content.required ? valueOf(rule.content) : 'the same as `value`'}.`,
    links.length > 0 && `Groups: ${links.join(', ')}.`,
  ].filter(Boolean);
  const summaries = names.map((it) => `- ${code(it)}: ${viewElements[it].summary}`).join('\n');
  return [
    `### ${headingOf(names)}`,
    ...(names.length > 1
      ? [summaries, ['They are written in the same way.', ...notes].join(' ')]
      : [[rule.summary, ...notes].join(' ')]),
    ...describeAttributes(own('attributes')),
    describeChildren(own('children')),
  ];
}

it('has a reference page that agrees with the table of view elements', async () => {
  const page = [
    introduction,
    '## Elements',
    `The widgets are ${inWords(widgets.filter(isInUse).map(linkTo))}.`,
    'An element has the attributes and children of the [groups](#groups) that it names, and those listed under it. A child that is followed by … may be repeated.',
    ...elements.flatMap(elementSection),
    '## Groups',
    ...Object.entries(groups).flatMap(groupSection),
    '## Retired elements',
    `${inWords(retired.map(code))} belonged to Helium's retired mobile client. Each compiles with a warning, and a placeholder is shown.`,
  ];
  await expect(`${page.filter(Boolean).join('\n\n')}\n`).toMatchFileSnapshot(
    '../../docs/views-reference.md',
  );
});
