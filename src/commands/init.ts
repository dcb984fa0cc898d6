import { Args, Flags } from '@oclif/core';
import { readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { relative } from 'node:path';
import { BaseCommand } from '../cli/base-command.ts';
import { ask } from '../cli/prompts.ts';
import { coloursFor, counted, isInteractive, printable } from '../cli/terminal.ts';
import { scaffoldProject, templates, type Scaffold, type Template } from '../project/index.ts';

const templateNames = Object.keys(templates) as Template[];

export default class Init extends BaseCommand {
  static override summary = 'Make a new Helium app';

  static override description =
    'On a terminal, asks for whatever is not given. It never overwrites a file.';

  static override examples = ['helium init clinic', 'helium init . --template blank'];

  static override args = {
    dir: Args.string({
      description: 'The folder for the app. Default: this one.',
      ignoreStdin: true,
    }),
  };

  static override flags = {
    template: Flags.option({ options: templateNames })({
      summary: 'What to start from. Default: starter.',
    }),
    yes: Flags.boolean({ char: 'y', summary: 'Take the defaults and ask nothing.' }),
  };

  async run(): Promise<Scaffold> {
    const { args, flags } = await this.parse(Init);
    const asking = isInteractive() && !flags.yes && !this.jsonEnabled();
    const directory = args.dir ?? flags.project ?? (asking ? await askDirectory() : '.');
    const template = flags.template ?? (asking ? await askTemplate() : 'starter');

    const scaffold = scaffoldProject(directory, template);
    this.log(nextSteps(scaffold, template));
    return scaffold;
  }
}

async function askDirectory(): Promise<string> {
  const hereIsEmpty = readdirSync('.').every((name) => name.startsWith('.'));
  const answer = await ask<string>({
    type: 'input',
    message: 'Which folder should the app go in?',
    default: hereIsEmpty ? '.' : 'my-app',
  });
  // No shell has seen this answer, so nothing has expanded it.
  return answer.trim().replace(/^~(?=$|[/\\])/, homedir);
}

function askTemplate(): Promise<Template> {
  return ask<Template>({
    type: 'select',
    message: 'What should it start from?',
    choices: templateNames.map((value) => ({
      value,
      short: value,
      name: `${value}: ${templates[value]}`,
    })),
  });
}

function nextSteps({ directory, files, kept }: Scaffold, template: Template): string {
  const colours = coloursFor(process.stdout);
  const path = relative('.', directory);
  const command = (text: string, reason = '') =>
    `  ${colours.cyan(reason ? text.padEnd(24) : text)}${colours.dim(reason && `# ${reason}`)}`;
  return [
    `${colours.green('✔')} Made the ${template} app in ${printable(directory)} (${counted(files.length, 'file')}).`,
    ...kept.map((file) =>
      file === '.gitignore'
        ? '  Kept your .gitignore: add .helium/ and .env to it.'
        : `  Kept your ${file}.`,
    ),
    '',
    'Next:',
    ...(path
      ? [command(`cd ${printable(shellWord(path.startsWith('..') ? directory : path))}`)]
      : []),
    ...(template === 'starter'
      ? [command('helium api-user add me', 'get a password for its REST API')]
      : []),
    command('helium serve', 'run it, and reload whenever you save'),
  ].join('\n');
}

function shellWord(path: string): string {
  if (/^[\w./:-]+$/.test(path)) return path.replace(/^-/, './-');
  return process.platform === 'win32' ? `"${path}"` : `'${path.replaceAll("'", String.raw`'\''`)}'`;
}
