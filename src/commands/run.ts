import { Args, Flags } from '@oclif/core';
import { AppCommand } from '../cli/app-command.ts';
import { CommandFailure } from '../cli/errors.ts';
import { formatJson, Numeral } from '../cli/json-output.ts';
import { formatProfile, profileReport } from '../cli/profile-output.ts';
import { printable } from '../cli/terminal.ts';
import { BadCall, callWithText, findCallee } from '../host/call-function.ts';
import {
  callableFunctions,
  JsonNumber,
  type JsonValue,
  Profile,
  RunFailure,
} from '../runtime/index.ts';

export default class Run extends AppCommand {
  static override summary = "Call one of the app's functions";

  static override description =
    'Runs it in one transaction, and prints its result. Give one ARG for each parameter: a plain value, null, the id of a stored object, or JSON for a new object, a collection or json. Put -- before any that start with a hyphen.';

  static override usage = 'run Unit:function [ARG...]';

  static override examples = [
    'helium run Api:listClinics',
    'helium run Api:listPatients Okafor --json',
    `helium run Care:hasFever '{"temperature": 38.5}'`,
    'helium run Api:listClinics --profile',
  ];

  static override strict = false;

  static override args = {
    function: Args.string({ description: 'As Unit:function.', required: true, ignoreStdin: true }),
  };

  static override flags = {
    profile: Flags.boolean({ summary: 'Also show the statements, rows and time of each line.' }),
  };

  async run() {
    const { argv, flags } = await this.parse(Run);
    const [name = '', ...texts] = argv.map(String);
    const compiled = await this.compileApp(flags);
    const profile = flags.profile ? new Profile('statements') : undefined;
    let milliseconds = 0;
    try {
      const callee = findCallee(callableFunctions(compiled.app), name, texts.length);
      const { result, alerts, warnings } = await this.withRuntime(compiled, flags, (runtime) => {
        const start = performance.now();
        return callWithText(runtime, callee, texts, profile).finally(() => {
          milliseconds = performance.now() - start;
        });
      });
      for (const warning of warnings) this.progress(printable(`Note: ${warning}`));
      for (const { level, text } of alerts) this.progress(printable(`Alert (${level}): ${text}`));
      const plain = toPlain(result ?? null);
      // Not this.log, which would read "%s" in the text as a format.
      if (result !== undefined && !this.jsonEnabled())
        process.stdout.write(
          `${printable(typeof plain === 'string' ? plain : formatJson(plain))}\n`,
        );
      return { result: plain, alerts, profile: profile && this.show(profile, milliseconds) };
    } catch (error) {
      // A run that has reached the limit on its time is the one that most needs a profile.
      if (profile && error instanceof RunFailure) {
        const { message, place, calls } = error;
        const report = { profile: this.show(profile, milliseconds) };
        throw new CommandFailure(message, { place, calls, report });
      }
      if (!(error instanceof BadCall)) throw error;
      throw new CommandFailure(error.message, { exit: 'usage', remedy: error.remedy });
    }
  }

  private show(profile: Profile, milliseconds: number) {
    const report = profileReport(profile, milliseconds);
    if (!this.jsonEnabled()) process.stdout.write(`\n${formatProfile(report)}\n`);
    return report;
  }
}

function toPlain(json: JsonValue): unknown {
  if (json instanceof JsonNumber) return new Numeral(json.text);
  if (Array.isArray(json)) return json.map(toPlain);
  if (!(json instanceof Map)) return json;
  return Object.fromEntries([...json].map(([key, member]) => [key, toPlain(member)]));
}
