import { binding, element, type Lines, textElement, viewFile } from './code.ts';
import { columnsOf } from './columns.ts';
import type { Plan } from './plan.ts';
import { deleteQuestion, listHeading, tableColumns } from './widgets.ts';

const maxColumns = 5;

export function listView(plan: Plan): string {
  const { access, messages, message, object, names, isWritable, singular, current } = plan;
  const rowAction = (label: string, action: string, question?: Lines) =>
    element('rowAction', { label, action }, binding(current), question);
  return viewFile(
    { label: listHeading(plan), unit: names.presenter },
    element(
      'menuitem',
      { label: listHeading(plan), order: menuOrder(plan) },
      textElement('userRole', access.role.name),
    ),
    isWritable &&
      element('action', { label: message('button.new', `New ${singular}`), action: 'openNew' }),
    element(
      'table',
      {},
      element('collectionSource', { function: plan.listAll }),
      tableColumns(plan, columnsOf(access, object).slice(0, maxColumns)),
      rowAction(messages.common('button.view'), 'showDetail'),
      isWritable && [
        rowAction(messages.common('button.edit'), 'openEdit'),
        rowAction(messages.common('button.delete'), 'deleteChosen', deleteQuestion(plan)),
      ],
    ),
  );
}

/** The new item goes last, so that the role keeps its home page. Items with no order follow all others. */
function menuOrder({ app, access }: Plan): number | undefined {
  const orders = app.menu
    .filter(({ roles }) => roles.includes(access.role.name))
    .map(({ order }) => order ?? Infinity);
  const last = Math.max(0, ...orders);
  return Number.isFinite(last) ? last + 1 : undefined;
}
