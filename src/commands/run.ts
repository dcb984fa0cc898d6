import { Args } from '@oclif/core';
import { AppCommand } from '../cli/app-command.ts';
import { CommandFailure } from '../cli/errors.ts';
import { formatJson, Numeral } from '../cli/json-output.ts';
import { printable } from '../cli/terminal.ts';
import { BadCall, callWithText, findCallee } from '../host/call-function.ts';
import { callableFunctions, JsonNumber, type JsonValue } from '../runtime/index.ts';

export default class Run extends AppCommand {
  static override summary = "Call one of the app's functions";

  static override description =
    'Runs it in one transaction, and prints its result. Give one ARG for each parameter: a plain value, null, the id of a stored object, or JSON for a new object, a collection or json. Put -- before any that start with a hyphen.';

  static override usage = 'run Unit:function [ARG...]';

  static override examples = [
    'helium run Api:listClinics',
    'helium run Api:listPatients Okafor --json',
    `helium run Care:hasFever '{"temperature": 38.5}'`,
  ];

  static override strict = false;

  static override args = {
    function: Args.string({ description: 'As Unit:function.', required: true, ignoreStdin: true }),
  };

  async run() {
    const { argv, flags } = await this.parse(Run);
    const [name = '', ...texts] = argv.map(String);
    const compiled = await this.compileApp(flags);
    try {
      const callee = findCallee(callableFunctions(compiled.app), name, texts.length);
      const { result, alerts, warnings } = await this.withRuntime(compiled, flags, (runtime) =>
        callWithText(runtime, callee, texts),
      );
      for (const warning of warnings) this.progress(printable(`Note: ${warning}`));
      for (const { level, text } of alerts) this.progress(printable(`Alert (${level}): ${text}`));
      const plain = toPlain(result ?? null);
      // Not this.log, which would read "%s" in the text as a format.
      if (result !== undefined && !this.jsonEnabled())
        process.stdout.write(
          `${printable(typeof plain === 'string' ? plain : formatJson(plain))}\n`,
        );
      return { result: plain, alerts };
    } catch (error) {
      if (!(error instanceof BadCall)) throw error;
      throw new CommandFailure(error.message, { exit: 'usage', remedy: error.remedy });
    }
  }
}

function toPlain(json: JsonValue): unknown {
  if (json instanceof JsonNumber) return new Numeral(json.text);
  if (Array.isArray(json)) return json.map(toPlain);
  if (!(json instanceof Map)) return json;
  return Object.fromEntries([...json].map(([key, member]) => [key, toPlain(member)]));
}
