import { counted, entryPoints, Failure, memberName } from '../../../model/index.ts';
import { readOutbox, receiveSms } from '../../../services/messaging/index.ts';
import { Button, Card, EmptyState, SelectField, TextArea, TextField } from '../../ui/index.ts';
import { knownNumber } from '../phone-numbers.ts';
import { Form, howToStart, Note, Time } from '../components.tsx';
import { paths } from '../paths.ts';
import type { ConsoleRequest, Section } from '../section.ts';
import { MessageSummary } from './outbox.tsx';

const maxReplies = 8;

const example = `@ReceiveSms("support")
void receive(string sender, string text) {
    Mez:log(text);
}`;

export const inboundSms: Section = {
  path: paths.sms,
  label: 'Inbound SMS',
  icon: 'message',
  summary: 'Send the app an SMS from any number.',
  statistic: ({ app }) => counted(entryPoints(app, 'receive-sms').length, 'function'),

  async show(consoleRequest) {
    const { app, runtime, settings, field } = consoleRequest;
    const choices = entryPoints(app, 'receive-sms').map((receiver) => ({
      value: receiver.description,
      label: `${receiver.description} (${memberName(receiver.function)})`,
    }));
    if (choices.length === 0)
      return howToStart('message', 'The app has no @ReceiveSms function', example);

    const content = (
      <Card title="To the app">
        <Form action={paths.sms} class="stack">
          <SelectField id="to" name="to" label="Function" choices={choices} value={field('to')} />
          <TextField
            id="from"
            name="from"
            type="tel"
            label="From"
            description="A function that takes a role receives messages only from the users of that role."
            value={field('from') || (await likelySender(consoleRequest))}
            required
          />
          <TextArea id="text" name="text" label="Text" value={field('text')} />
          <div>
            <Button id="send" tone="primary">
              Send
            </Button>
          </div>
        </Form>
      </Card>
    );
    const sent = await readOutbox(runtime.database, { limit: maxReplies });
    const live = (
      <Card title="Latest from the app">
        {sent.length === 0 && <EmptyState icon="message" title="Any reply shows here" />}
        <ul class="console-bubbles">
          {sent.map((message) => (
            <li>
              <MessageSummary message={message} />
              <Note>
                To {message.recipient}, <Time at={message.createdAt} zone={settings.timeZone} />
              </Note>
            </li>
          ))}
        </ul>
      </Card>
    );
    return { content, live };
  },

  async act({ runtime, field }) {
    const from = field('from').trim();
    if (from === '') throw new Failure('Give the number that the SMS comes from.');
    // A form ends its lines with CR LF, and a phone does not.
    const text = field('text').replaceAll('\r\n', '\n');
    const fields = JSON.stringify({ from, text });
    const result = await receiveSms(runtime, { description: field('to'), from, text, fields });
    if (result === 'unknown-function') throw new Failure('The app no longer has that function.');
    if (result !== 'unknown-sender') return { notice: 'The app has received the SMS.' };
    throw new Failure(`No user of the function's role has the number ${from}.`, {
      remedy: "The page Sign in lists each role's numbers, and makes new users.",
    });
  },
};

/** A number from which the first function would take a message. */
function likelySender(consoleRequest: ConsoleRequest): Promise<string> {
  const type = entryPoints(consoleRequest.app, 'receive-sms')[0]?.function.parameters[0]?.type;
  return knownNumber(consoleRequest, type?.kind === 'object' ? type.name : undefined);
}
