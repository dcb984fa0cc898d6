/** The page of one request's profile. */
import type { ComponentChildren } from 'preact';
import pg from 'pg';
import type { Database } from '../../database/index.ts';
import { counted, placeName } from '../../model/index.ts';
import type { Cost, LineProfile, StatementProfile } from '../../runtime/index.ts';
import {
  manyStatementsAdvice,
  type RecentRequest,
  runsManyStatements,
} from '../monitoring/index.ts';
import { Button, Card, Fact, Icon, Notice } from '../ui/index.ts';
import { Note, Time } from './components.tsx';
import { explain, hasPlan } from './explain.ts';
import { profilePath, withQuery } from './paths.ts';
import type { ConsoleRequest, Page } from './section.ts';

export const figure = (count: number) => count.toLocaleString('en');

export const duration = (milliseconds: number) =>
  `${milliseconds < 9.95 ? milliseconds.toFixed(1) : figure(Math.round(milliseconds))} ms`;

const tally = (count: number, noun: string) => counted(count, noun).replace(/\d+/, figure(count));

const costText = ({ count, rows, databaseMilliseconds }: Cost, noun: string) =>
  [tally(count, noun), tally(rows, 'row'), duration(databaseMilliseconds)].join(' · ');

/** The plan that was asked for. */
interface Explained {
  readonly statement: StatementProfile;
  readonly content: ComponentChildren;
}

export async function requestPage(
  { field, runtime, settings }: ConsoleRequest,
  request: RecentRequest,
): Promise<Page> {
  const { profile, method, path, status, milliseconds, at } = request;
  const lines = profile.lines();
  const statement = lines
    .flatMap(({ statements }) => [...statements.values()])
    .find((each) => String(each.id) === field('explain') && hasPlan(each));
  const explained = statement && { statement, content: await planOf(runtime.database, statement) };
  const total = profile.total();
  const content = (
    <>
      <Card>
        <div class="console-facts-close">
          <Fact label="Time">{duration(milliseconds)}</Fact>
          <Fact label="In the database">{duration(total.databaseMilliseconds)}</Fact>
          <Fact label="Statements">{figure(total.count)}</Fact>
          <Fact label="Rows">{figure(total.rows)}</Fact>
          {profile.reruns > 0 && <Fact label="Run again">{tally(profile.reruns, 'time')}</Fact>}
          <Fact label="Status">{status}</Fact>
          <Fact label="Answered">
            <Time at={at} zone={settings.timeZone} />
          </Fact>
        </div>
      </Card>
      <Card flush title="Lines, slowest first">
        <ol class="profile-lines">
          {lines.map((line, position) => (
            <Line request={request} line={line} isFirst={position === 0} explained={explained} />
          ))}
        </ol>
      </Card>
    </>
  );
  return { title: `${method} ${path}`, content };
}

interface LineProps {
  readonly request: RecentRequest;
  readonly line: LineProfile;
  readonly isFirst: boolean;
  readonly explained: Explained | undefined;
}

function Line({ request, line, isFirst, explained }: LineProps) {
  const { source, count, milliseconds } = line;
  const statements = [...line.statements.values()].sort(
    (a, b) => b.databaseMilliseconds - a.databaseMilliseconds,
  );
  const unlisted = statements.reduce((rest, each) => rest - each.count, count);
  const isOpen = explained ? statements.includes(explained.statement) : isFirst;
  return (
    <li>
      <div class="profile-line">
        <div>
          {source ? (
            <>
              <code class="profile-code">{request.codeAt(source.file, source.line)}</code>
              <Note>
                {placeName({ file: source.file, line: source.line })} · {source.name}
              </Note>
            </>
          ) : (
            <>
              Outside the app's lines
              <Note>Reading and storing the page, and writing what is left to be saved</Note>
            </>
          )}
        </div>
        <div class="profile-time">
          <strong>{duration(milliseconds)}</strong>
          <progress value={milliseconds} max={request.milliseconds} aria-hidden="true" />
        </div>
      </div>
      {runsManyStatements(line) && (
        <Notice tone="warning">
          This line ran {figure(count)} queries. {manyStatementsAdvice}
        </Notice>
      )}
      {count > 0 && (
        <details class="profile-statements" open={isOpen}>
          <summary>
            <Icon source="chevron-right" />
            {costText(line, 'statement')}
          </summary>
          {statements.map((statement) => (
            <Statement request={request} statement={statement} explained={explained} />
          ))}
          {unlisted > 0 && (
            <Note>Not listed: {tally(unlisted, 'statement')} with other or very long texts.</Note>
          )}
        </details>
      )}
    </li>
  );
}

function Statement({
  request,
  statement,
  explained,
}: Pick<LineProps, 'request' | 'explained'> & { readonly statement: StatementProfile }) {
  const id = `statement-${statement.id}`;
  const url = withQuery(profilePath(request.number), { explain: statement.id });
  return (
    <div class="profile-statement" id={id}>
      <pre>{statement.text.replace(/\n\s+/g, '\n')}</pre>
      <div class="profile-statement-foot">
        <Note>{costText(statement, 'run')}</Note>
        {hasPlan(statement) && (
          <Button
            small
            id={`explain-${statement.id}`}
            href={`${url}#${id}`}
            hx-get={url}
            hx-select={`#${id}`}
            hx-target={`#${id}`}
            hx-swap="outerHTML"
            hx-push-url="false"
          >
            Explain
          </Button>
        )}
      </div>
      {explained?.statement === statement && <div class="profile-plan">{explained.content}</div>}
    </div>
  );
}

const longestValue = 80;

function valueText(value: unknown, position: number): string {
  const text =
    value instanceof Uint8Array ? tally(value.length, 'byte') : JSON.stringify(value ?? null);
  return `$${position + 1} = ${text.length > longestValue ? `${text.slice(0, longestValue)}…` : text}`;
}

async function planOf(database: Database, statement: StatementProfile) {
  const { sample } = statement;
  if (!sample) return <Notice>Its values were too large to keep, so it cannot be planned.</Notice>;
  try {
    const { text, measured } = await explain(database, statement, sample.values);
    return (
      <>
        <pre role="group" aria-label="The plan" tabindex={0}>
          {text}
        </pre>
        <Note>
          {measured
            ? 'Measured just now, in a read-only transaction.'
            : 'Estimated. The statement was not run.'}{' '}
          {sample.values.length > 0 && <code>{sample.values.map(valueText).join(', ')}</code>}
        </Note>
      </>
    );
  } catch (error) {
    if (!(error instanceof pg.DatabaseError)) throw error;
    return <Notice tone="error">PostgreSQL cannot plan it now: {error.message}.</Notice>;
  }
}
