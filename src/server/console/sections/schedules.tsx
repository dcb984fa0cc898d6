import { counted, entryPoints } from '../../../model/index.ts';
import type { Runtime } from '../../../runtime/index.ts';
import { listSchedules, runNow } from '../../../services/schedules/index.ts';
import { Badge, Button, Card, DataTable, EmptyState } from '../../ui/index.ts';
import { Code, Form, howToStart, Time } from '../components.tsx';
import { paths } from '../paths.ts';
import type { Section } from '../section.ts';

interface Result {
  readonly name: string;
  readonly started: Date;
  readonly milliseconds: number;
  readonly error: string | null;
}

const maxResults = 20;

const columns = [
  ...['Function', 'Schedule', 'Next run', 'Last result'].map((heading) => ({ heading })),
  { heading: 'Run', kind: 'actions' } as const,
];
const resultColumns = [
  { heading: 'Started' },
  { heading: 'Function' },
  { heading: 'Took', kind: 'number' } as const,
  { heading: 'Result' },
];

const example = `@Scheduled("0 6 * * *")
void everyMorning() {
    Mez:log("Good morning");
}`;

export const schedules: Section = {
  path: paths.schedules,
  label: 'Schedules',
  icon: 'clock',
  summary: 'Run a scheduled function now, and see how it went.',
  statistic: ({ app }) => counted(entryPoints(app, 'scheduled').length, 'schedule'),

  async show({ runtime, settings: { timeZone } }) {
    const listed = listSchedules(runtime);
    if (listed.length === 0)
      return howToStart('clock', 'The app has no @Scheduled function', example);
    const results = await latestResults(runtime);
    const rows = listed.map(({ name, schedule, nextRun }, position) => {
      const last = results.find((result) => result.name === name);
      return [
        name,
        <code class="console-time">{schedule}</code>,
        nextRun ? <Time at={nextRun} zone={timeZone} /> : 'Never',
        last ? <ResultBadge {...last} /> : <span class="muted">Not run yet</span>,
        <Form action={paths.schedules} fields={{ name }}>
          <Button small icon="play" id={`run-${position}`} aria-label={`Run now: ${name}`}>
            Run now
          </Button>
        </Form>,
      ];
    });
    const resultRows = results.slice(0, maxResults).map((result) => [
      <Time at={result.started} zone={timeZone} />,
      result.name,
      <span class="console-time">{result.milliseconds} ms</span>,
      <div class="console-lines">
        <ResultBadge {...result} />
        {result.error !== null && <Code>{result.error}</Code>}
      </div>,
    ]);
    const empty = <EmptyState icon="clock" title="Nothing has run yet" />;
    const live = (
      <>
        <Card flush title="Functions" description={`Times are in ${timeZone}.`}>
          <DataTable label="Functions" columns={columns} rows={rows} empty={null} />
        </Card>
        <Card flush title="Latest results">
          <DataTable
            label="Latest results"
            columns={resultColumns}
            rows={resultRows}
            empty={empty}
          />
        </Card>
      </>
    );
    return { live };
  },

  async act({ runtime, field }) {
    await runNow(runtime, field('name'));
    return { notice: `${field('name')} is queued. Its result will show under Latest results.` };
  },
};

function ResultBadge({ error }: Result) {
  return error === null ? (
    <Badge tone="success">Succeeded</Badge>
  ) : (
    <Badge tone="error">Failed</Badge>
  );
}

/** Newest first: the latest few of all, and the last one of each function. */
async function latestResults(runtime: Runtime): Promise<Result[]> {
  const { source } = runtime.tables.of(runtime.shapes.get('__scheduled_function_result__'));
  const { rows } = await runtime.database.pool.query<Result>(
    `SELECT name, started, milliseconds, error FROM (
       SELECT qualifiedname AS name, datetimestampstarted AT TIME ZONE 'UTC' AS started,
         (extract(epoch FROM datetimestampfinished - datetimestampstarted) * 1000)::float8 AS milliseconds,
         coalesce(stacktrace, error) AS error,
         row_number() OVER (ORDER BY datetimestampstarted DESC) AS of_all,
         row_number() OVER (PARTITION BY qualifiedname ORDER BY datetimestampstarted DESC) AS of_function
       FROM ${source} t WHERE datetimestampstarted IS NOT NULL
     ) ranked WHERE of_all <= $1 OR of_function = 1 ORDER BY of_all`,
    [maxResults],
  );
  return rows;
}
