/** The parts that several of the generated views have. */
import { element, type Lines, textElement } from './code.ts';
import { captionOf, type Column } from './columns.ts';
import type { Link, Plan } from './plan.ts';
import { capitalised } from './words.ts';

/** Short fields stand two to a row, and each has its own row on a phone. */
export const halfWidth = { 'cols-xs': 12, 'cols-sm': 6 };
export const fullWidth = { 'cols-xs': 12 };

export function tableColumns({ messages }: Plan, columns: readonly Column[]): Lines {
  return columns.map(({ object, member, paths }) =>
    element(
      'column',
      { heading: messages.label(object, member) },
      paths.map((path) => textElement('attributeName', path)),
    ),
  );
}

export function choicesOf({ access }: Plan, { choices, target, end }: Link): Lines {
  const paths = captionOf(access, target, end).flatMap((column) => column.paths);
  return element(
    'collectionSource',
    { function: choices },
    paths.map((name) => element('displayAttribute', { name })),
  );
}

export function deleteQuestion({ message, messages, singular }: Plan): Lines {
  return element('confirm', {
    subject: message('confirm.delete', `Delete this ${singular}?`),
    body: messages.common('confirm.permanent'),
  });
}

export const listHeading = ({ message, plural }: Plan) =>
  message('heading.list', capitalised(plural));

export function wayBack(plan: Plan): Lines {
  return element('breadcrumbAction', { label: listHeading(plan), action: 'showList' });
}
