import { counted } from '../../../model/index.ts';
import type { Level, Logger } from '../../logger.ts';
import { Badge, Button, Card, EmptyState, Tabs } from '../../ui/index.ts';
import { Form, Time } from '../components.tsx';
import { paths, withQuery } from '../paths.ts';
import type { Section } from '../section.ts';

interface Line {
  readonly at: Date;
  readonly level: Level;
  readonly text: string;
}

const maxLines = 300;
const longestLine = 4000;

const badges = {
  info: <Badge>Info</Badge>,
  warn: <Badge tone="warning">Warning</Badge>,
  error: <Badge tone="error">Error</Badge>,
};

/** Keeps the latest of what the terminal shows, from now on. */
export function liveLog(logger: Logger): Section {
  // Problems have their own buffer, so that a flood of requests does not push out an error.
  const buffers: Record<'all' | 'problems', Line[]> = { all: [], problems: [] };
  logger.copyTo((level, message) => {
    const text = message.length > longestLine ? `${message.slice(0, longestLine)}…` : message;
    const line = { at: new Date(), level, text };
    for (const buffer of level === 'info' ? [buffers.all] : Object.values(buffers))
      if (buffer.unshift(line) > maxLines) buffer.pop();
  });

  return {
    path: paths.log,
    label: 'Log',
    icon: 'list',
    summary: 'Watch requests, messages and errors as they happen.',
    statistic: () => counted(buffers.problems.length, 'problem'),

    show({ field, settings }) {
      const only = field('only') === 'problems' ? 'problems' : undefined;
      const lines = buffers[only ?? 'all'];
      const urlOf = (buffer?: string) => withQuery(paths.log, { only: buffer });
      const tabs = [
        { label: 'Everything', current: !only, press: { id: 'all', href: urlOf() } },
        {
          label: 'Warnings and errors',
          current: !!only,
          press: { id: 'problems', href: urlOf('problems') },
        },
      ];
      const actions = (
        <Form action={urlOf(only)}>
          <Button>Clear</Button>
        </Form>
      );
      const live = (
        <Card flush>
          <Tabs label="What to show" tabs={tabs} />
          {lines.length === 0 && <EmptyState icon="list" title="Nothing has been logged" />}
          <ol class="console-log" aria-label="The log, newest first">
            {lines.map(({ at, level, text }) => (
              <li>
                <Time at={at} zone={settings.timeZone} />
                {badges[level]}
                <pre>{text}</pre>
              </li>
            ))}
          </ol>
        </Card>
      );
      return { actions, live };
    },

    act() {
      for (const buffer of Object.values(buffers)) buffer.length = 0;
      return Promise.resolve({});
    },
  };
}
