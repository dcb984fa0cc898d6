import type { Attribute } from '../../model/index.ts';
import {
  declaredAttributes,
  isLong,
  isPicture,
  isRequired,
  isSecret,
  nameAttributes,
} from './attributes.ts';
import { binding, element, type Lines, viewFile } from './code.ts';
import { captionOf, columnsOf } from './columns.ts';
import type { FileField, Link, Plan } from './plan.ts';
import {
  choicesOf,
  deleteQuestion,
  fullWidth,
  halfWidth,
  tableColumns,
  wayBack,
} from './widgets.ts';
import { capitalised, phraseOf, snakeCase } from './words.ts';

const maxColumns = 4;

export function detailView(plan: Plan): string {
  const { access, messages, object, names, isWritable } = plan;
  const shown = [...new Set([...nameAttributes(object), ...declaredAttributes(object)])].filter(
    (each) => each.type.kind !== 'blob' && !isSecret(each),
  );
  const fitsOneLine = ({ target, end }: Link) =>
    captionOf(access, target, end).flatMap(({ paths }) => paths).length === 1;
  return viewFile(
    { label: heading(plan), unit: names.presenter },
    wayBack(plan),
    isWritable && [
      element('action', { label: messages.common('button.edit'), action: 'openEdit' }),
      element(
        'action',
        { label: messages.common('button.delete'), action: 'deleteChosen' },
        deleteQuestion(plan),
      ),
    ],
    [
      shown.filter((each) => !isLong(each)).map((each) => attributeInfo(plan, each)),
      plan.toOne.filter(fitsOneLine).map((link) => partnerInfo(plan, link)),
      shown.filter(isLong).map((each) => attributeInfo(plan, each)),
    ],
    ...plan.toOne.filter((link) => !fitsOneLine(link)).map((link) => partnerGroup(plan, link)),
    ...plan.files.map((file) => fileWidgets(plan, file)),
    ...plan.toMany.map((link) => partnerTable(plan, link)),
  );
}

/** The object's name, if it is sure to have one. */
function heading({ messages, message, object, names, current, singular }: Plan): string {
  const parts = nameAttributes(object);
  if (!parts.some(isRequired)) return message('heading.detail', capitalised(singular));
  const text = parts.map(({ name }) => `{${names.presenter}:${current}.${name}}`).join(' ');
  return messages.key(`${snakeCase(names.detail)}.heading`, text);
}

function info(
  { current }: Plan,
  label: string,
  path: string,
  width: typeof fullWidth = halfWidth,
): Lines {
  return element('info', { label, ...width }, binding(current, path));
}

function attributeInfo(plan: Plan, attribute: Attribute): Lines {
  const label = plan.messages.label(plan.object.name, attribute.name);
  return info(plan, label, attribute.name, isLong(attribute) ? fullWidth : halfWidth);
}

function partnerInfo(plan: Plan, { end, target }: Link): Lines {
  const paths = captionOf(plan.access, target, end).flatMap((column) => column.paths);
  return paths.map((path) =>
    info(plan, plan.messages.label(end.owner, end.name), `${end.name}.${path}`),
  );
}

/** An `<info>` shows one value, so a partner that goes by several gets a group of them. */
function partnerGroup(plan: Plan, { end, target }: Link): Lines {
  const { access, messages } = plan;
  return element(
    'widgetgroup',
    { title: messages.label(end.owner, end.name), border: 'true' },
    captionOf(access, target, end).map(({ object, member, paths }) =>
      info(plan, messages.label(object, member), `${end.name}.${paths.at(-1) ?? member}`),
    ),
  );
}

function fileWidgets(plan: Plan, { attribute, isPresent, remove }: FileField): Lines {
  const { messages, object, current, isWritable } = plan;
  const { name } = attribute;
  const title = messages.label(object.name, name);
  const source = [
    element('visible', { function: isPresent }),
    element('collectionSource', { function: 'asCollection' }),
  ];
  const removal =
    isWritable &&
    !isRequired(attribute) &&
    element(
      'rowAction',
      { label: messages.common('button.remove_file'), action: remove },
      binding(current),
      element('confirm', {
        subject: messages.common('confirm.remove_file'),
        body: messages.common('confirm.permanent'),
      }),
    );
  return [
    isPicture(attribute) && element('gallery', { title, imageAttribute: name }, source),
    element(
      'filebrowser',
      { title: !isPicture(attribute) && title, dataAttribute: name },
      source,
      removal,
    ),
  ];
}

function partnerTable(plan: Plan, link: Link): Lines {
  const { access, messages, current } = plan;
  const { end, target, isEditable } = link;
  return [
    element(
      'table',
      { title: messages.label(end.owner, end.name) },
      binding(current, end.name, 'collectionSource'),
      tableColumns(plan, columnsOf(access, target, end).slice(0, maxColumns)),
      isEditable &&
        element(
          'rowAction',
          { label: messages.common('button.unlink'), action: link.unlink },
          binding(link.toUnlink),
          element('confirm', {
            subject: messages.common('confirm.unlink'),
            body: messages.common('confirm.unlink_keeps'),
          }),
        ),
    ),
    isEditable && linkInputs(plan, link),
  ];
}

function linkInputs(plan: Plan, link: Link): Lines {
  const { messages, message, singular } = plan;
  const { name, multiplicity } = link.end;
  return [
    element(
      'select',
      {
        label: message(`link.${snakeCase(name)}`, `Add to the ${phraseOf(name)}`),
        description:
          multiplicity === 'OneToMany' &&
          message('hint.moves', `One that belongs to another ${singular} moves to this one.`),
      },
      binding(link.toLink),
      choicesOf(plan, link),
    ),
    element('submit', { label: messages.common('button.link'), action: link.link }),
  ];
}
