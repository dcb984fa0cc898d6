/** A unit of `@Test` functions that drive the generated presenter as its views do. */
import { entryPoints } from '../../model/index.ts';
import { declaredAttributes, isRequired } from './attributes.ts';
import { block, chained, type Lines, paragraphs, textOf } from './code.ts';
import { Fixtures } from './fixtures.ts';
import { type Namer, unitNamer } from './names.ts';
import type { Link, Plan } from './plan.ts';
import { pascalCase, phraseOf } from './words.ts';

const fixedNames = [
  'fillInNew',
  'countListed',
  'isRefused',
  'listedBefore',
  'listed',
  'everything',
];
const locals = ['entered', 'partner', 'refusal'];

interface Scope {
  readonly plan: Plan;
  readonly fixtures: Fixtures;
  readonly name: Namer;
}

export function presenterTests(plan: Plan): { text: string; unfilled: readonly string[] } {
  const { app, object, names, listAll, isWritable } = plan;
  const name = unitNamer(app.model, [...fixedNames, ...locals]);
  const scope = { plan, name, fixtures: new Fixtures(plan, name) };
  const text = textOf(
    paragraphs(
      `unit ${names.tests};`,
      isWritable ? editingTests(scope) : readingTest(scope),
      block(
        'int countListed()',
        `${object.name}[] listed = ${names.presenter}:${listAll}();`,
        'return listed.length();',
      ),
      ...scope.fixtures.functions,
    ),
  );
  return { text, unfilled: scope.fixtures.unfilled };
}

const test = ({ name }: Scope, title: string, ...body: Lines[]) => [
  '@Test',
  block(`void ${name(title)}()`, body),
];

const listedIs = (expected: string) =>
  `Assert:isEqual(${expected}, countListed(), "how many are listed");`;

function readingTest(scope: Scope): Lines {
  const { object } = scope.plan;
  const stored = scope.fixtures.stored(object);
  return test(
    scope,
    'everyOneIsListed',
    stored && `${stored};`,
    `${object.name}[] everything = ${object.name}:all();`,
    listedIs('everything.length()'),
  );
}

function editingTests(scope: Scope): Lines {
  const { plan, fixtures } = scope;
  const { object, names, current, toMany } = plan;
  const unit = names.presenter;
  const type = pascalCase(object.name);
  const start = [`${object.name} entered = fillInNew();`];
  const counted = [start, 'int listedBefore = countListed();'];
  const refusals = requiredTests(scope, start);
  return paragraphs(
    test(
      scope,
      `savingStoresTheNew${type}`,
      counted,
      `${unit}:saveForm();`,
      `Assert:isNotNull(${object.name}:read(entered._id), "the stored one");`,
      listedIs('listedBefore + 1'),
    ),
    test(
      scope,
      'cancellingStoresNothing',
      'fillInNew();',
      'int listedBefore = countListed();',
      `${unit}:cancelForm();`,
      listedIs('listedBefore'),
    ),
    test(
      scope,
      `deletingRemovesThe${type}`,
      start,
      `${unit}:saveForm();`,
      `${unit}:deleteChosen();`,
      `Assert:isNull(${object.name}:read(entered._id), "the deleted one");`,
    ),
    ...refusals,
    ...toMany.filter(({ isEditable }) => isEditable).map((link) => linkTest(scope, link, start)),
    block(
      `${object.name} fillInNew()`,
      `${unit}:openNew();`,
      `${object.name} entered = ${unit}:${current};`,
      fixtures.fillIn('entered'),
      'return entered;',
    ),
    refusals.length > 0 &&
      block(
        'bool isRefused()',
        chained(block('try', `${unit}:saveForm();`), block('catch (refusal)', 'return true;')),
        'return false;',
      ),
  );
}

function requiredTests(scope: Scope, start: Lines): Lines[] {
  const { app, object } = scope.plan;
  // `beforeCreate` runs before validation, and may supply what is missing.
  const mayBeSupplied = entryPoints(app, 'trigger').some(
    (trigger) => trigger.object === object.name && trigger.event === 'beforeCreate',
  );
  return declaredAttributes(object)
    .filter((each) => isRequired(each) && !mayBeSupplied)
    .map(({ name }) =>
      test(
        scope,
        `the${pascalCase(name)}IsRequired`,
        start,
        `entered.${name} = null;`,
        `Assert:isTrue(isRefused(), "saving with no ${phraseOf(name)} is refused");`,
      ),
    );
}

function linkTest(scope: Scope, link: Link, start: Lines): Lines {
  const { end, target } = link;
  const unit = scope.plan.names.presenter;
  const stored = scope.fixtures.stored(target);
  const linkedAre = (count: number, when: string) =>
    `Assert:isEqual(${count}, entered.${end.name}.length(), "how many there are after ${when}");`;
  return (
    stored &&
    test(
      scope,
      `linkingAndUnlinking${pascalCase(end.name)}`,
      start,
      `${unit}:saveForm();`,
      `${target.name} partner = ${stored};`,
      `${unit}:${link.toLink} = partner;`,
      `${unit}:${link.link}();`,
      linkedAre(1, 'linking'),
      `${unit}:${link.toUnlink} = partner;`,
      `${unit}:${link.unlink}();`,
      linkedAre(0, 'unlinking'),
      `Assert:isNotNull(${target.name}:read(partner._id), "the unlinked one");`,
    )
  );
}
