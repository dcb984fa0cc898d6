/** The unit behind the generated views. */
import { isRequired } from './attributes.ts';
import { block, type Lines, paragraphs, textOf } from './code.ts';
import type { FileField, Plan, TextField } from './plan.ts';
import { choicesFunction, linkFunctions, unlessMissing } from './presenter-links.ts';
import { phraseOf, snakeCase } from './words.ts';

export function presenter(plan: Plan): string {
  const { names, isWritable, textFields, files, toOne, toMany } = plan;
  const editable = [...toOne, ...toMany].filter(({ isEditable }) => isEditable);
  return textOf(
    paragraphs(
      `unit ${names.presenter};`,
      variables(plan),
      navigation(plan),
      isWritable && editing(plan),
      ...textFields.map((field) => conversion(plan, field)),
      files.length > 0 && asCollection(plan),
      ...files.map((file) => fileFunctions(plan, file)),
      ...editable.map((link) =>
        paragraphs(choicesFunction(plan, link), toMany.includes(link) && linkFunctions(plan, link)),
      ),
    ),
  );
}

function variables({ object, current, singular, isWritable, textFields, toMany }: Plan): Lines {
  return paragraphs(
    [
      `// The ${singular} that the user has chosen. It is null once it has been deleted.`,
      `${object.name} ${current};`,
    ],
    isWritable && ['bool isNew;', 'string formTitle;'],
    textFields.length > 0 && [
      '// No input can be bound to a json or a uuid, so the form holds them as text.',
      textFields.map(({ text, shownText }) => [`string ${text};`, `string ${shownText};`]),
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
  const { access, message, object, names, current, singular, textFields } = plan;
  const openForm = (isNew: boolean, key: string, title: string) => [
    `isNew = ${String(isNew)};`,
    `formTitle = String:translate("${message(key, title)}");`,
    'return openForm();',
  ];
  return paragraphs(
    block(
      'DSL_VIEWS showMissing()',
      `Mez:alertWarn("${message('alert.missing', `This ${singular} has been deleted.`)}");`,
      'return showList();',
    ),
    block(
      'DSL_VIEWS openNew()',
      `${current} = ${object.name}:new();`,
      openForm(true, 'heading.new', `New ${singular}`),
    ),
    block(
      'DSL_VIEWS openEdit()',
      unlessMissing(plan),
      openForm(false, 'heading.edit', `Edit ${singular}`),
    ),
    block(
      'DSL_VIEWS openForm()',
      textFields.map(({ attribute, text, shownText }) => [
        `${text} = ${current}.${attribute.name};`,
        `${shownText} = ${text};`,
      ]),
      `return DSL_VIEWS.${names.form};`,
    ),
    [
      `// By now the inputs are bound, and so a stored ${singular} has changed. To refuse that, throw.`,
      block(
        'DSL_VIEWS saveForm()',
        unlessMissing(plan),
        textFields.map(({ convert }) =>
          block(`if (${convert}() == false)`, 'return refuseForm();'),
        ),
        linksToUser(plan),
        `${current}.save();`,
        `Mez:alert("${message('alert.saved', `The ${singular} has been saved.`)}");`,
        access.isRestricted(object)
          ? [`// @Restrict may hide the ${singular} as it now is.`, 'return showList();']
          : 'return showDetail();',
      ),
    ],
    textFields.length > 0 &&
      block(
        'DSL_VIEWS refuseForm()',
        block('if (isNew == false)', 'throw "The form was refused, and its edits are undone.";'),
        'return null;',
      ),
    block(
      'DSL_VIEWS cancelForm()',
      block(`if (isNew == true || ${current} == null)`, `${current} = null;`, 'return showList();'),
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
  return statements.length > 0 && block('if (isNew == true)', statements);
}

/** A text that the user left alone is not written, so that it cannot undo another user's edit. */
function conversion(
  { message, current }: Plan,
  { attribute, text, shownText, convert }: TextField,
): Lines {
  const { name, type } = attribute;
  const [converted, wanted] =
    type.kind === 'uuid' ? [`Uuid:fromString(${text})`, 'a UUID'] : [text, 'valid JSON'];
  const key = message(`invalid.${snakeCase(name)}`, `The ${phraseOf(name)} must be ${wanted}.`);
  const isBad = isRequired(attribute)
    ? 'converted == null'
    : `converted == null && ${text} != null`;
  return block(
    `bool ${convert}()`,
    `${type.kind} converted = ${converted};`,
    block(`if (${isBad})`, `Mez:alertError("${key}");`, 'return false;'),
    block(`if (${text} != ${shownText})`, `${current}.${name} = converted;`),
    'return true;',
  );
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
