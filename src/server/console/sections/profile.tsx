import { counted, placeName } from '../../../model/index.ts';
import { hasSource, type RecentRequest, runsManyStatements } from '../../monitoring/index.ts';
import { Badge, Button, Card, DataTable, EmptyState, type TableColumn } from '../../ui/index.ts';
import { Form, Time } from '../components.tsx';
import { paths, profilePath } from '../paths.ts';
import { duration, figure, requestPage } from '../request-profile.tsx';
import type { Section } from '../section.ts';

const columns: TableColumn[] = [
  { heading: 'Request' },
  { heading: 'Slowest line' },
  { heading: 'Statements', kind: 'number' },
  { heading: 'Rows', kind: 'number' },
  { heading: 'Time', kind: 'number' },
];

function rowOf(
  { number, at, method, path, status, milliseconds, profile }: RecentRequest,
  zone: string,
) {
  const lines = profile.lines();
  const source = lines.find(hasSource)?.source;
  const { count, rows } = profile.total();
  return [
    <>
      <a id={`request-${number}`} href={profilePath(number)}>
        {method} {path}
      </a>{' '}
      {status >= 400 && <Badge tone="error">{status}</Badge>}
      <div class="console-note">
        <Time at={at} zone={zone} />
      </div>
    </>,
    source && (
      <>
        {source.name}
        <div class="console-note">{placeName({ file: source.file, line: source.line })}</div>
      </>
    ),
    lines.some(runsManyStatements) ? <Badge tone="warning">{figure(count)}</Badge> : figure(count),
    figure(rows),
    duration(milliseconds),
  ];
}

export const profiles: Section = {
  path: paths.profile,
  label: 'Profile',
  icon: 'gauge',
  summary: "See which lines took each request's time, and the SQL that they ran.",
  statistic: ({ context }) => counted(context.recentRequests.length, 'request'),

  show({ context: { recentRequests }, settings }) {
    const empty = (
      <EmptyState icon="gauge" title="No request has run the app yet">
        <p>Open a page or call a route. It shows here at once.</p>
      </EmptyState>
    );
    const rows = recentRequests.map((request) => rowOf(request, settings.timeZone));
    const actions = (
      <Form action={paths.profile}>
        <Button>Clear</Button>
      </Form>
    );
    const live = (
      <Card flush>
        <div class="profile-requests">
          <DataTable label="Requests, newest first" columns={columns} rows={rows} empty={empty} />
        </div>
      </Card>
    );
    return { actions, live };
  },

  async showItem(consoleRequest) {
    const { context, item, reply } = consoleRequest;
    const request = context.recentRequests.find(({ number }) => String(number) === item);
    if (request) return requestPage(consoleRequest, request);
    // A click on "Explain" would otherwise look for its statement in this page.
    void reply.code(404).header('hx-refresh', 'true');
    return {
      title: 'That profile is gone',
      description: 'Only the latest requests are kept. Make it again.',
    };
  },

  act({ context }) {
    context.recentRequests.length = 0;
    return Promise.resolve({});
  },
};
