import { Args, Flags } from '@oclif/core';
import { AppCommand } from '../cli/app-command.ts';
import { CommandFailure } from '../cli/errors.ts';
import { openKeypad, printScreen } from '../cli/ussd-phone.ts';
import { type App, closestName } from '../model/index.ts';
import { apiCaller, type Context } from '../runtime/index.ts';
import { parseMobile } from '../services/phone-numbers/index.ts';
import {
  answer,
  dial,
  type Screen,
  trialCaller,
  trialNumber,
  ussdFunction,
  ussdNames,
} from '../services/ussd/index.ts';

export default class Ussd extends AppCommand {
  static override summary = 'Dial a @USSD function in the terminal';

  static override description =
    'Shows each menu and reads your answer, a line at a time. What the function saves is kept. Ctrl-D, or the end of piped input, hangs up.';

  static override examples = [
    'helium ussd',
    'helium ussd balance --msisdn 254700000001',
    "printf '1\\n2\\n' | helium ussd balance --json",
  ];

  static override args = {
    name: Args.string({
      description: 'The text in @USSD("…"), if the app has several.',
      ignoreStdin: true,
    }),
  };

  static override flags = {
    msisdn: Flags.string({
      summary: "The caller's number.",
      helpValue: 'NUMBER',
      default: trialNumber,
    }),
  };

  async run() {
    const { args, flags } = await this.parse(Ussd);
    const msisdn = parseMobile(flags.msisdn);
    if (msisdn === undefined)
      throw new CommandFailure(`"${flags.msisdn}" is not a mobile number.`, { exit: 'usage' });
    const compiled = await this.compileApp(flags);
    const callee = chooseFunction(compiled.app, args.name);
    const caller = trialCaller('terminal', msisdn);
    const screens: Screen[] = [];

    await this.withRuntime(compiled, flags, async (runtime) => {
      const step = async (work: (context: Context) => Promise<Screen>) => {
        const screen = await runtime.transaction({ actor: apiCaller }, work);
        if (screen === screens.at(-1)) this.progress('That is not on the menu.');
        screens.push(screen);
        if (!this.jsonEnabled()) printScreen(screen);
        return screen;
      };
      this.progress(`Dialling "${callee.description}" from ${msisdn}.`);
      let screen = await step((context) => dial(context, callee, caller));
      if (screen.ended) return;
      for await (const typed of openKeypad({ echo: !this.jsonEnabled() })) {
        const shown = screen;
        screen = await step((context) => answer(context, callee, caller, shown, typed));
        if (screen.ended) return;
      }
      this.progress('Hung up.');
    });

    const last = screens.at(-1);
    const report = { menus: screens.flatMap(({ menu }) => menu ?? []), ended: last?.ended };
    if (last?.menu) return report;
    const { file, line } = callee.function;
    throw new CommandFailure(`@USSD("${callee.description}") returned null.`, {
      place: { file, line },
      remedy: 'To end a call, return a menu that has no options.',
      report,
    });
  }
}

function chooseFunction(app: App, name: string | undefined) {
  const names = ussdNames(app);
  if (names.length === 0) throw new CommandFailure('The app has no @USSD function.');
  const wanted = name ?? (names.length === 1 ? names[0] : undefined);
  const callee = wanted === undefined ? undefined : ussdFunction(app, wanted);
  if (callee) return callee;
  const closest = name && closestName(name, names);
  const all = names.map((each) => `"${each}"`).join(', ');
  throw new CommandFailure(
    name === undefined ? 'Say which menu to dial.' : `The app has no @USSD("${name}").`,
    { exit: 'usage', remedy: closest ? `Did you mean "${closest}"?` : `It has ${all}.` },
  );
}
