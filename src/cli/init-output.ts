/** What `helium init` says that it did, and what to do next. */
import { existsSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { type Recipe, type Scaffold, type Template, toolchainArchive } from '../project/index.ts';
import { formatNextSteps, type NextStep, shellWord } from './next-steps.ts';
import { coloursFor, counted, printable } from './terminal.ts';

const adviceOnKept = new Map([
  ['.gitignore', ': add .helium/ and .env to it'],
  ['.dockerignore', ': add .helium and .env to it'],
]);

const templateSteps: Record<Template, NextStep[]> = {
  starter: [
    ['helium api-user add me', 'get a password for its REST API'],
    ['helium serve', 'run it, and reload whenever you save'],
  ],
  blank: [
    ['helium generate views', 'once model/Model.mez has an object, write its screens'],
    ['helium serve', 'run it, and reload whenever you save'],
  ],
};

const recipeSteps: Record<Recipe, NextStep[]> = {
  ci: [['helium fmt', 'the workflow checks the format, and runs at your next push']],
  docker: [['docker build --tag app .', 'build its image']],
};

/** Without a template, the recipes were added to an app that was there. */
export function describeScaffold(
  scaffold: Scaffold,
  template: Template | undefined,
  recipes: readonly Recipe[],
): string {
  const { directory, files, kept } = scaffold;
  const [place, count] = [printable(directory), counted(files.length, 'file')];
  const path = relative('.', directory);
  const way = (path.startsWith('..') ? directory : path).replace(/^-/, './-');
  const repository = recipes.includes('ci') ? repositoryOf(directory) : undefined;
  return [
    `${coloursFor(process.stdout).green('✔')} ${template ? `Made the ${template} app in ${place} (${count}).` : `Added ${count} to the app in ${place}.`}`,
    ...(template ? [] : files.map((file) => `  Wrote ${file}.`)),
    ...kept.map((file) => `  Kept your ${file}${adviceOnKept.get(file) ?? ''}.`),
    ...(files.includes(toolchainArchive)
      ? [`  Commit ${toolchainArchive}: it is this toolchain, for others to install.`]
      : []),
    ...(repository !== undefined && repository !== directory
      ? [
          `  GitHub looks for workflows in ${printable(repository)}: move .github/ there, and set the job's working-directory.`,
        ]
      : []),
    ...formatNextSteps([
      ...(path ? [[`cd ${shellWord(way)}`] as const] : []),
      ...(template ? templateSteps[template] : []),
      ...recipes.flatMap((recipe) => (template && recipe === 'ci' ? [] : recipeSteps[recipe])),
    ]),
  ].join('\n');
}

function repositoryOf(folder: string): string | undefined {
  if (existsSync(join(folder, '.git'))) return folder;
  return dirname(folder) === folder ? undefined : repositoryOf(dirname(folder));
}
