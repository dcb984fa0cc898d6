/** The unit behind the generated views. */
import { isRequired } from './attributes.ts';
import { block, type Lines, paragraphs, textOf } from './code.ts';
import type { FileField, Plan } from './plan.ts';
import { choicesFunction, linkFunctions, unlessMissing } from './presenter-links.ts';

export function presenter(plan: Plan): string {
  const { names, isWritable, files, toOne, toMany } = plan;
  const editable = [...toOne, ...toMany].filter(({ isEditable }) => isEditable);
  return textOf(
    paragraphs(
      `unit ${names.presenter};`,
      variables(plan),
      navigation(plan),
      isWritable && editing(plan),
      files.length > 0 && asCollection(plan),
      ...files.map((file) => fileFunctions(plan, file)),
      ...editable.map((link) =>
        paragraphs(choicesFunction(plan, link), toMany.includes(link) && linkFunctions(plan, link)),
      ),
    ),
  );
}

function variables({ object, current, singular, toMany }: Plan): Lines {
  return paragraphs(
    [
      `// The ${singular} that the user has chosen. It is null once it has been deleted.`,
      `${object.name} ${current};`,
    ],
    toMany
      .filter(({ isEditable }) => isEditable)
      .map(({ target, toLink, toUnlink }) => [
        `${target.name} ${toLink};`,
        `${target.name} ${toUnlink};`,
      ]),
  );
}

function navigation({ access, object, names, listAll, toMany }: Plan): Lines {
  return paragraphs(
    [
      access.isRestricted(object) && '// The table shows only those that @Restrict allows.',
      block(`${object.name}[] ${listAll}()`, `return ${object.name}:all();`),
    ],
    block('DSL_VIEWS showList()', `return DSL_VIEWS.${names.list};`),
    block(
      'DSL_VIEWS showDetail()',
      toMany.map(({ isEditable, toLink }) => isEditable && `${toLink} = null;`),
      `return DSL_VIEWS.${names.detail};`,
    ),
  );
}

function editing(plan: Plan): Lines {
  const { access, message, object, names, current, singular } = plan;
  const openForm = `return DSL_VIEWS.${names.form};`;
  return paragraphs(
    block(
      'DSL_VIEWS showMissing()',
      `Mez:alertWarn("${message('alert.missing', `This ${singular} has been deleted.`)}");`,
      'return showList();',
    ),
    [
      "// A variable would not do, since the browser's Back button restores its earlier value.",
      block(
        'bool isNew()',
        block(`if (${current} == null)`, 'return false;'),
        `return ${object.name}:read(${current}._id) == null;`,
      ),
    ],
    block('DSL_VIEWS openNew()', `${current} = ${object.name}:new();`, openForm),
    block('DSL_VIEWS openEdit()', unlessMissing(plan), openForm),
    [
      `// By now the inputs are bound, and so a stored ${singular} has changed.`,
      '// To refuse that, say why with Mez:alertError, and then throw.',
      block(
        'DSL_VIEWS saveForm()',
        unlessMissing(plan),
        linksToUser(plan),
        `${current}.save();`,
        `Mez:alert("${message('alert.saved', `The ${singular} has been saved.`)}");`,
        access.isRestricted(object)
          ? [`// @Restrict may hide the ${singular} as it now is.`, 'return showList();']
          : 'return showDetail();',
      ),
    ],
    block(
      'DSL_VIEWS cancelForm()',
      block(
        `if (isNew() == true || ${current} == null)`,
        `${current} = null;`,
        'return showList();',
      ),
      'return showDetail();',
    ),
    block(
      'DSL_VIEWS deleteChosen()',
      unlessMissing(plan),
      `${object.name}:delete(${current});`,
      `${current} = null;`,
      `Mez:alert("${message('alert.deleted', `The ${singular} has been deleted.`)}");`,
      'return showList();',
    ),
  );
}

function linksToUser({ access, current, toOne, toMany }: Plan): Lines {
  const user = `${access.role.object}:user()`;
  const statements = [
    ...toOne
      .filter((link) => link.leadsToUser)
      .map(({ end }) => `${current}.${end.name} = ${user};`),
    ...toMany
      .filter((link) => link.leadsToUser)
      .map(({ end }) => `${current}.${end.name}.append(${user});`),
  ];
  return statements.length > 0 && block('if (isNew() == true)', statements);
}

function asCollection({ object, current }: Plan): Lines {
  return [
    '// The widgets that show files take a collection.',
    block(
      `${object.name}[] asCollection()`,
      `${object.name}[] found;`,
      `found.append(${current});`,
      'return found;',
    ),
  ];
}

function fileFunctions(
  { current, isWritable }: Plan,
  { attribute, isPresent, remove }: FileField,
): Lines {
  const { name } = attribute;
  return paragraphs(
    block(
      `bool ${isPresent}()`,
      block(`if (${current} == null)`, 'return false;'),
      `return ${current}.${name} != null;`,
    ),
    isWritable && !isRequired(attribute) && block(`void ${remove}()`, `${current}.${name} = null;`),
  );
}
