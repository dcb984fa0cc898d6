import { mayRunReport, type ReportList } from '../../../../model/index.ts';
import { Button, Card, DataTable, EmptyState } from '../../../ui/index.ts';
import { NotOffered } from '../../state/offers.ts';
import type { WidgetKind } from '../../widget.ts';

export const reportList: WidgetKind<ReportList> = {
  standsAlone: true,

  render({ reports }, scope) {
    const { translate, context } = scope;
    const listed = reports
      .filter((report) => mayRunReport(report, context.actor.role))
      .map((report) => ({ report, name: scope.label(report.name) }))
      .sort((a, b) => a.name.localeCompare(b.name));
    const rows = listed.map(({ report, name }) => [
      name,
      scope.label(report.description),
      <Button
        small
        aria-label={translate('reports.show_named', { name })}
        {...scope.press({ data: report.view })}
      >
        {translate('reports.show')}
      </Button>,
    ]);
    const columns = [
      { heading: translate('reports.name') },
      { heading: translate('reports.description'), kind: 'long' },
      { heading: translate('view.actions'), kind: 'actions' },
    ] as const;
    const empty = <EmptyState title={translate('list.empty')} />;
    return (
      <Card flush>
        <DataTable label={scope.viewTitle} columns={columns} rows={rows} empty={empty} />
      </Card>
    );
  },

  press({ reports }, { context, data }) {
    const report = reports.find(({ view }) => view === data);
    if (!report || !mayRunReport(report, context.actor.role))
      throw new NotOffered('a report that an edit has withdrawn');
    return Promise.resolve({ view: report.view });
  },
};
