import { Args, Flags } from '@oclif/core';
import { readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { BaseCommand } from '../cli/base-command.ts';
import { describeScaffold } from '../cli/init-output.ts';
import { ask } from '../cli/prompts.ts';
import { isInteractive } from '../cli/terminal.ts';
import {
  addRecipes,
  enclosingProject,
  isProject,
  type Recipe,
  recipes,
  type Scaffold,
  scaffoldProject,
  type Template,
  templates,
} from '../project/index.ts';

const templateNames = Object.keys(templates) as Template[];
const recipeNames = Object.keys(recipes) as Recipe[];

export default class Init extends BaseCommand {
  static override summary = 'Make a new Helium app';

  static override description =
    'On a terminal, asks for whatever is not given. In an existing app, --ci and --docker add only their own files. It never overwrites a file.';

  static override examples = [
    'helium init clinic',
    'helium init . --template blank',
    'helium init --ci --docker',
  ];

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
    ci: Flags.boolean({ summary: `Add ${recipes.ci.summary}.` }),
    docker: Flags.boolean({ summary: `Add ${recipes.docker.summary}.` }),
    yes: Flags.boolean({ char: 'y', summary: 'Take the defaults and ask nothing.' }),
  };

  async run(): Promise<Scaffold> {
    const { args, flags } = await this.parse(Init);
    const asking = isInteractive() && !flags.yes && !this.jsonEnabled();
    const flagged = recipeNames.filter((recipe) => flags[recipe]);
    const mayAdd = flags.template === undefined;
    const directory =
      args.dir ??
      flags.project ??
      (mayAdd && flagged.length > 0 ? enclosingProject('.') : undefined) ??
      (asking ? await askDirectory() : '.');
    const isAdding = mayAdd && isProject(directory);
    const template = flags.template ?? (asking && !isAdding ? await askTemplate() : 'starter');
    const chosen = asking && flagged.length === 0 ? await askRecipes() : flagged;

    const onlyAdds = isAdding && chosen.length > 0;
    const scaffold = onlyAdds
      ? addRecipes(directory, chosen)
      : scaffoldProject(directory, template, chosen);
    this.log(describeScaffold(scaffold, onlyAdds ? undefined : template, chosen));
    return scaffold;
  }
}

async function askDirectory(): Promise<string> {
  const hereIsEmpty = readdirSync('.').every((name) => name.startsWith('.'));
  const answer = await ask<string>({
    type: 'input',
    message: 'Which folder should the app go in?',
    default: hereIsEmpty || isProject('.') ? '.' : 'my-app',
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

function askRecipes(): Promise<Recipe[]> {
  return ask<Recipe[]>({
    type: 'checkbox',
    message: 'What else should it have?',
    choices: recipeNames.map((value) => ({
      value,
      short: value,
      name: `${value}: ${recipes[value].summary}`,
    })),
  });
}
