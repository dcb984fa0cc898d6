import { Args, Flags } from '@oclif/core';
import { CommandFailure } from '../../cli/errors.ts';
import { ask } from '../../cli/prompts.ts';
import { standardInput } from '../../cli/standard-input.ts';
import { StoreCommand } from '../../cli/store-command.ts';
import { isInteractive } from '../../cli/terminal.ts';
import {
  credentialsStore,
  keyVariable,
  localKeyFile,
  setCredentials,
  usesLocalKey,
} from '../../services/credentials/index.ts';

const longest = 4096;

export default class CredentialsSet extends StoreCommand {
  static override summary = 'Store a user and password for outbound calls such as api:get';

  static override description = `The password is asked for, or read from standard input. It is encrypted with the key in ${keyVariable} or, without that, with one made for this project. A running server uses it at once.`;

  static override examples = [
    'helium credentials set weather',
    'helium credentials set weather --user station7 < password.txt',
  ];

  static override args = {
    name: Args.string({
      description: 'What MezApiRequest.credentials names.',
      required: true,
      ignoreStdin: true,
    }),
  };

  static override flags = {
    user: Flags.string({ summary: 'The user to send. Default: NAME.', helpValue: 'USER' }),
    password: Flags.string({
      summary: "The password. Other users of the machine can see a command's flags.",
      helpValue: 'P',
    }),
  };

  async run() {
    const { args, flags } = await this.parse(CredentialsSet);
    const name = checked('name', args.name);
    const user = checked('user', flags.user ?? name);
    if (user.includes(':'))
      throw wrong('A user cannot contain ":".', 'Give the user by itself, with --user.');
    const { root, environment } = this.openProject(flags);
    const given = flags.password ?? (await readPassword(user));
    // An empty password is accepted only from the flag. Some services need none, but a failed pipe
    // also gives none.
    const password = flags.password === '' ? '' : checked('password', given);

    const keys = { root, environment, production: false };
    await this.withStore(credentialsStore, flags, (database) =>
      setCredentials(database, keys, name, { user, password }),
    );
    this.log(`Stored the credentials "${name}".`);
    if (usesLocalKey(keys))
      this.progress(`Their key is in ${localKeyFile}. In production, set ${keyVariable}.`);
    return { name, user };
  }
}

const wrong = (message: string, remedy?: string) =>
  new CommandFailure(message, { exit: 'usage', ...(remedy && { remedy }) });

function checked(what: string, text: string): string {
  if (text === '') {
    const how = 'Pipe it in, or give --password "" if there is none.';
    throw wrong(`The ${what} is empty.`, what === 'password' ? how : undefined);
  }
  if (text.length > (what === 'name' ? 200 : longest)) throw wrong(`The ${what} is too long.`);
  if (/\p{Control}/u.test(text)) throw wrong(`The ${what} must be one line of text.`);
  return text;
}

async function readPassword(user: string): Promise<string> {
  if (isInteractive()) return ask<string>({ type: 'password', message: `Password of ${user}:` });
  let text = '';
  for await (const chunk of standardInput() as AsyncIterable<string>) {
    if ((text += chunk).length > 2 * longest) break;
  }
  return text.replace(/[\r\n]+$/, '');
}
