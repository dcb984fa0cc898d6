import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../cli/base-command.ts';
import { CommandFailure } from '../../cli/errors.ts';
import { formatNextSteps, type NextStep, shellWord } from '../../cli/next-steps.ts';
import { ask } from '../../cli/prompts.ts';
import { coloursFor, isInteractive, printable } from '../../cli/terminal.ts';
import { type App, Failure } from '../../model/index.ts';
import {
  findObject,
  howToAddObject,
  isRoleName,
  objectsWithoutViews,
  quotedList,
  rolesOf,
  storedObjects,
  type Views,
  viewsFor,
  writeViews,
} from '../../project/generate/index.ts';

export default class GenerateViews extends BaseCommand {
  static override summary = 'Write the views of an object, with their presenter and a test';

  static override description =
    "Writes a list, a form and a detail view, and adds their messages to the app's language files. An app with no role gets its first. On a terminal, asks for whatever is not given. It never overwrites a file.";

  static override examples = [
    'helium generate views Tool --role Keeper',
    'helium generate views Tool --role Borrower --new-role',
  ];

  static override args = {
    object: Args.string({ description: 'A persistent object.', ignoreStdin: true }),
  };

  static override flags = {
    role: Flags.string({ summary: 'The role whose menu gets the list.', helpValue: 'R' }),
    'new-role': Flags.boolean({ summary: 'Add the role, if the app lacks it.' }),
    name: Flags.string({
      summary: "What the names of the views start with. Default: the object's name.",
      helpValue: 'NAME',
    }),
    plural: Flags.string({
      summary: 'What several are called. Default: the English plural.',
      helpValue: 'TEXT',
    }),
  };

  async run() {
    const { args, flags } = await this.parse(GenerateViews);
    const project = this.openProject(flags);
    const compiled = await this.compileProject(project);
    const { app } = compiled;
    if (storedObjects(app).length === 0)
      throw new Failure('The app has no persistent object yet.', { remedy: howToAddObject });
    if (!isInteractive() || this.jsonEnabled()) requireGiven(app, args.object, flags.role);

    const object = findObject(app, args.object?.trim() ?? (await askObject(app))).name;
    const chosen =
      flags.role === undefined
        ? await askRole(app)
        : { role: flags.role, newRole: flags['new-role'] };
    const views = viewsFor(compiled, { object, ...chosen, name: flags.name, plural: flags.plural });
    writeViews(project.root, compiled.sources, views);

    this.log(describe(app, views));
    return {
      files: views.files.map(({ path }) => path),
      translations: views.additions.map(({ path }) => path),
      notes: views.notes,
    };
  }
}

function requireGiven(app: App, object: string | undefined, role: string | undefined): void {
  const roles = rolesOf(app).map(({ name }) => name);
  const objects = storedObjects(app).map(({ name }) => name);
  const missing: [what: string, advice: string][] = [];
  if (object === undefined)
    missing.push(['OBJECT', `The app's objects are ${quotedList(objects)}.`]);
  if (role === undefined) {
    const none = 'The app has no role yet, so the one that you name is added.';
    missing.push(['--role', roles.length > 0 ? `The app's roles are ${quotedList(roles)}.` : none]);
  }
  if (missing.length === 0) return;
  const example = `helium generate views ${shellWord(object ?? objects[0] ?? '')} --role ${shellWord(role ?? roles[0] ?? 'Admin')}`;
  throw new CommandFailure(`Missing ${missing.map(([what]) => what).join(' and ')}.`, {
    exit: 'usage',
    remedy: [...missing.map(([, advice]) => advice), `For example: ${example}`].join('\n'),
  });
}

function askObject(app: App): Promise<string> {
  const choices = storedObjects(app).map(({ name }) => ({ name, value: name }));
  return ask<string>({ type: 'select', message: 'Which object are the views for?', choices });
}

async function askRole(app: App): Promise<{ role: string; newRole: boolean }> {
  const choices = rolesOf(app).map(({ name }) => ({ name: printable(name), value: name }));
  const role =
    choices.length > 0 &&
    (await ask<string>({
      type: 'select',
      message: 'Which role will use them?',
      choices: [...choices, { name: 'A new role', value: '' }],
    }));
  if (role) return { role, newRole: false };
  const name = await ask<string>({
    type: 'input',
    message: 'Each user signs in with a role. What should the new one be called?',
    default: 'Admin',
    validate: (typed: string) => isRoleName(typed.trim()) || 'Use letters, digits and spaces.',
  });
  return { role: name, newRole: true };
}

function describe(app: App, { object, role, files, additions, notes }: Views): string {
  const colours = coloursFor(process.stdout);
  const listed = (verb: string, path: string) =>
    `  ${colours.dim(verb.padEnd(9))}${printable(path)}`;
  const next = objectsWithoutViews(app, role).find((name) => name !== object);
  const steps: NextStep[] = [
    ['helium test --views', 'run the new tests, and try each view'],
    ['helium db seed --rows 20', 'add made-up rows'],
    ['helium serve', `run the app, and sign in as ${role} from its console`],
  ];
  if (next)
    steps.unshift([`helium generate views ${next} --role ${shellWord(role)}`, 'the next object']);
  return [
    `${colours.green('✔')} Made the views of ${object} for ${printable(role)}.`,
    ...files.map(({ path }) => listed('wrote', path)),
    ...additions.map(({ path, isNewFile }) => listed(isNewFile ? 'wrote' : 'added to', path)),
    ...(notes.length > 0 ? ['', ...notes.map(printable)] : []),
    ...formatNextSteps(steps),
  ].join('\n');
}
