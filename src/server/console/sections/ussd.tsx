import { counted, Failure } from '../../../model/index.ts';
import { apiCaller } from '../../../runtime/index.ts';
import { parseMobile } from '../../../services/phone-numbers/index.ts';
import {
  answer,
  type Caller,
  dial,
  longestScreen,
  type Screen,
  trialCaller,
  trialCode,
  ussdFunction,
  ussdNames,
} from '../../../services/ussd/index.ts';
import {
  Card,
  EmptyState,
  Notice,
  SelectField,
  Stack,
  TextField,
  widgetScript,
} from '../../ui/index.ts';
import { knownNumber } from '../phone-numbers.ts';
import { Form, howToStart, Note } from '../components.tsx';
import { paths } from '../paths.ts';
import type { ConsoleRequest, Section } from '../section.ts';

interface Call {
  readonly name: string;
  readonly caller: Caller;
  /** Each screen, with the answer that led to it. */
  readonly steps: readonly { readonly typed: string; readonly screen: Screen }[];
  readonly isOpen: boolean;
}

const maxSteps = 100;
const keys = [
  '1',
  '2 abc',
  '3 def',
  '4 ghi',
  '5 jkl',
  '6 mno',
  '7 pqrs',
  '8 tuv',
  '9 wxyz',
  '*',
  '0',
  '#',
];

const example = `@USSD("balance")
MezUssdMenu balance(int menu, int selection) {
    MezUssdMenu result = MezUssdMenu:new();
    result.headerText = "Your balance is 120.";
    return result;
}`;

/** The server has one phone, so its call outlasts a visit to another page, and an edit. */
export function ussdPhone(): Section {
  let call: Call | undefined;
  return {
    path: paths.ussd,
    label: 'USSD',
    icon: 'phone',
    summary: 'Dial a menu, and answer it as a caller would.',
    statistic: ({ app }) => counted(ussdNames(app).length, 'menu'),

    async show(consoleRequest) {
      const { app, field } = consoleRequest;
      const choices = ussdNames(app).map((name) => ({ value: name, label: name }));
      if (choices.length === 0)
        return howToStart('phone', 'The app has no @USSD function', example);
      const msisdn =
        field('msisdn') || (call?.caller.msisdn ?? (await knownNumber(consoleRequest)));
      const content = (
        <Form action={paths.ussd} class="console-ussd">
          <Phone call={call} />
          <Stack>
            <Card title="The next call">
              <div class="console-facts">
                <SelectField
                  id="name"
                  name="name"
                  label="Menu"
                  choices={choices}
                  value={field('name') || call?.name}
                />
                <TextField
                  id="msisdn"
                  name="msisdn"
                  type="tel"
                  label="Caller's number"
                  value={msisdn}
                />
              </div>
            </Card>
            <Transcript steps={call?.steps ?? []} />
          </Stack>
        </Form>
      );
      return { content };
    },

    async act(consoleRequest) {
      const key = consoleRequest.field('key');
      if (key === 'end') call &&= { ...call, isOpen: false };
      else if (key === 'dial') call = await start(consoleRequest);
      else if (call?.isOpen)
        call = await advance(consoleRequest, call, consoleRequest.field('typed'));
      else throw new Failure('The call has ended.', { remedy: 'Dial again.' });
      return {};
    },
  };
}

function start(consoleRequest: ConsoleRequest): Promise<Call> {
  const msisdn = parseMobile(consoleRequest.field('msisdn'));
  if (!msisdn) throw new Failure("The caller's number must have 5 to 15 digits.");
  const caller = trialCaller('console', msisdn);
  return advance(
    consoleRequest,
    { name: consoleRequest.field('name'), caller, steps: [], isOpen: true },
    trialCode,
  );
}

/** An error of the app leaves the call where it was, so that the answer can be sent again after an edit. */
async function advance({ app, runtime }: ConsoleRequest, call: Call, typed: string): Promise<Call> {
  const { name, caller, steps } = call;
  const callee = ussdFunction(app, name);
  if (!callee) throw new Failure(`The app no longer has @USSD("${name}").`);
  const shown = steps.at(-1)?.screen;
  const screen = await runtime.transaction({ actor: apiCaller }, (context) =>
    shown ? answer(context, callee, caller, shown, typed) : dial(context, callee, caller),
  );
  if (screen === shown)
    throw new Failure(`"${typed}" is not on the menu, so the app was not called.`);
  return { ...call, steps: [...steps, { typed, screen }].slice(-maxSteps), isOpen: !screen.ended };
}

function Phone({ call }: { readonly call: Call | undefined }) {
  const screen = call?.steps.at(-1)?.screen;
  const isOpen = call?.isOpen === true;
  const text = isOpen || screen?.ended ? screen?.text : undefined;
  return (
    <div class="phone" {...widgetScript('keypad')}>
      <div class="phone-screen">
        <p class="phone-status">{isOpen ? 'In a call' : call ? 'Call ended' : 'Ready'}</p>
        <p class={text === undefined ? 'phone-code' : 'phone-text'} role="status" tabindex={0}>
          {text ?? trialCode}
        </p>
        {isOpen && (
          <input
            id="typed"
            name="typed"
            aria-label="Your answer"
            autocomplete="off"
            maxlength={longestScreen}
            autofocus
          />
        )}
      </div>
      <div class="phone-keys">
        <button id="green-key" class="phone-green" name="key" value={isOpen ? 'send' : 'dial'}>
          {isOpen ? 'Send' : 'Dial'}
        </button>
        <button type="button" data-key="" disabled={!isOpen}>
          Clear
        </button>
        <button class="phone-red" name="key" value="end" disabled={!isOpen}>
          End
        </button>
        {keys.map((key) => (
          <button type="button" class="phone-digit" data-key={key.charAt(0)} disabled={!isOpen}>
            {key.charAt(0)}
            <small aria-hidden="true">{key.slice(2)}</small>
          </button>
        ))}
      </div>
    </div>
  );
}

function Transcript({ steps }: Pick<Call, 'steps'>) {
  return (
    <Card title="The call so far">
      {steps.length === 0 && <EmptyState icon="phone" title="Press Dial on the phone" />}
      <ol class="console-bubbles">
        {steps.map(({ typed, screen: { text, menu } }) => (
          <>
            <li class="console-own">{typed}</li>
            <li>
              <p class="plain-text">{text}</p>
              <Note>{menu ? `Menu ${menu.menuId}` : 'The function returned null.'}</Note>
              {text.length > longestScreen && (
                <Notice tone="warning">
                  This has {text.length} characters, and a network carries {longestScreen}.
                </Notice>
              )}
            </li>
          </>
        ))}
      </ol>
    </Card>
  );
}
