import type { FileBrowser } from '../../../model/index.ts';
import { Blob } from '../../../runtime/index.ts';
import { Card, DataTable, EmptyState, Icon, type TableColumn } from '../../ui/index.ts';
import { shownAt } from '../bindings.ts';
import { sizeText } from '../limits.ts';
import { actionButtons, showActions } from '../rendering/actions.tsx';
import type { WidgetKind } from '../widget.ts';
import { currentPage, refreshTimer, turnPage } from './pagination.tsx';

export const fileBrowser: WidgetKind<FileBrowser, number> = {
  standsAlone: true,
  update: turnPage,

  async render(widget, scope) {
    const { context, translate } = scope;
    const title = scope.label(widget.title);
    const { objects, pager } = await currentPage(widget, scope, 10);
    const files = await shownAt(context, objects, widget.data.steps);
    const actions = await showActions(scope, widget.rowActions);
    const columns: TableColumn[] = [
      { heading: translate('files.file') },
      { heading: translate('files.size'), kind: 'number' },
    ];
    if (actions.length > 0) columns.push({ heading: translate('view.actions'), kind: 'actions' });

    const rows = objects.map((item, row) => {
      const file = files[row];
      const buttons = actionButtons(scope, actions, widget.actionGroup, { item, small: true });
      if (!(file instanceof Blob))
        return [<span class="muted">{translate('files.none')}</span>, '', buttons];
      const link = (
        <a class="file-link" href={scope.file(file)} download hx-boost="false">
          <Icon source="download" />
          {file.name ?? translate('files.unnamed')}
        </a>
      );
      return [link, sizeText(file.content.size), buttons];
    });
    return (
      <Card flush title={title}>
        <DataTable
          label={title ?? translate('files.name')}
          columns={columns}
          rows={rows}
          empty={<EmptyState icon="file" title={translate('list.empty')} />}
        />
        {pager}
        {refreshTimer(widget, scope)}
      </Card>
    );
  },
};
