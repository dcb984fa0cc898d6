import { platformName } from '../../../database/index.ts';
import { counted } from '../../../model/index.ts';
import {
  attachmentsOf,
  type OutboxMessage,
  readOutbox,
  textOfHtml,
} from '../../../services/messaging/index.ts';
import {
  Badge,
  Button,
  ButtonRow,
  Card,
  DataTable,
  EmptyState,
  Fact,
  Notice,
} from '../../ui/index.ts';
import { attachmentPath, messageWithId, previewPath } from '../mail-files.ts';
import { countRows, paging } from '../paging.tsx';
import { Note, Time } from '../components.tsx';
import { paths } from '../paths.ts';
import type { ConsoleRequest, Section } from '../section.ts';

const columns = ['Time', 'To', 'Message', 'Status'].map((heading) => ({ heading }));
const channels = { sms: 'SMS', email: 'E-mail' };
const secretNotKept = 'It held a secret, and was not kept.';

const count = ({ runtime: { database } }: ConsoleRequest) =>
  countRows(database, platformName(database.schema, 'outbox'));

export const outbox: Section = {
  path: paths.outbox,
  label: 'Outbox',
  icon: 'mail',
  summary: 'Read the SMS and e-mail that the app has sent.',
  statistic: async (consoleRequest) => counted(await count(consoleRequest), 'message'),

  async show(consoleRequest) {
    const { runtime, settings } = consoleRequest;
    const { range, pager } = paging(consoleRequest, await count(consoleRequest), paths.outbox);
    const rows = (await readOutbox(runtime.database, range)).map((message) => [
      <Time at={message.createdAt} zone={settings.timeZone} />,
      <>
        {message.recipient}
        <Note>{channels[message.channel]}</Note>
      </>,
      <MessageSummary message={message} />,
      <>
        <Status message={message} />
        {message.error && <Note>{message.error}</Note>}
      </>,
    ]);
    const empty = (
      <EmptyState icon="mail" title="Nothing has been sent yet">
        <p>What Mez:sms, Mez:email and notify send shows here at once, and so do invitations.</p>
      </EmptyState>
    );
    const live = (
      <Card flush>
        <DataTable label="Messages" columns={columns} rows={rows} empty={empty} />
        {pager}
      </Card>
    );
    return { live };
  },

  async showItem({ runtime: { database }, settings, item }) {
    const message = await messageWithId(database, item);
    if (message?.channel !== 'email') return undefined;
    const { id, recipient, createdAt, template, error, body } = message;
    const files = await attachmentsOf(database, id);
    const content = (
      <>
        {error && <Notice tone="error">{error}</Notice>}
        <Card>
          <div class="console-facts">
            <Fact label="To">{recipient}</Fact>
            <Fact label="Time">
              <Time at={createdAt} zone={settings.timeZone} />
            </Fact>
            <Fact label="Template">{template ?? 'The default'}</Fact>
            <Fact label="Status">
              <Status message={message} />
            </Fact>
          </div>
        </Card>
        {files.length > 0 && (
          <ButtonRow>
            {files.map(({ name }, position) => (
              <Button small icon="download" href={attachmentPath(id, position)}>
                {name}
              </Button>
            ))}
          </ButtonRow>
        )}
        {body === null ? (
          <Notice>{secretNotKept}</Notice>
        ) : (
          <>
            <Card
              flush
              title="As HTML"
              description="Its scripts, forms, links and remote images are switched off."
            >
              <iframe class="console-mail" title="The e-mail" sandbox="" src={previewPath(id)} />
            </Card>
            <Card title="As plain text">
              <p class="plain-text">{textOfHtml(body)}</p>
            </Card>
          </>
        )}
      </>
    );
    return { title: subjectOf(message), content };
  },
};

const subjectOf = ({ subject }: OutboxMessage) => (subject?.trim() ? subject : '(No subject)');

export function MessageSummary({ message }: { readonly message: OutboxMessage }) {
  const { id, channel, body } = message;
  if (channel === 'sms') return <p class="plain-text">{body ?? secretNotKept}</p>;
  return (
    <a id={`message-${id}`} href={`${paths.outbox}/${id}`}>
      {subjectOf(message)}
    </a>
  );
}

const badges = {
  queued: <Badge tone="info">Queued</Badge>,
  sent: <Badge tone="success">Sent</Badge>,
  failed: <Badge tone="error">Failed</Badge>,
  delivered: <Badge tone="success">Delivered</Badge>,
  undelivered: <Badge tone="error">Not delivered</Badge>,
};

function Status({ message: { status, driver } }: { readonly message: OutboxMessage }) {
  return status === 'sent' && driver === 'outbox' ? <Badge>Kept here</Badge> : badges[status];
}
