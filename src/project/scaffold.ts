import { lstatSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve, sep } from 'node:path';
import { Failure } from '../model/index.ts';
import { ifPresent } from './disk.ts';
import { isProject } from './find.ts';
import { settingsFile } from './layout.ts';
import { packageRoot } from './package-root.ts';
import { type Recipe, recipeFiles } from './recipes.ts';
import { schemaName } from './schema-name.ts';
import { isApiName } from './settings.ts';
import { type FileWrite, writeFiles } from './write-files.ts';

export const templates = {
  starter: 'a small clinic app to learn from, or to change into your own',
  blank: 'the folders and nothing more',
} as const;

export type Template = keyof typeof templates;

export interface Scaffold {
  readonly directory: string;
  /** The files written. */
  readonly files: string[];
  /** The files that were already there, and stay as they were. */
  readonly kept: string[];
}

/** A new repository often comes with these, and the app works without our version. */
const optional = new Set(['README.md', '.gitignore']);

/** Writes a new app into a folder: all of it or nothing, and never over an existing file. */
export function scaffoldProject(
  target: string,
  template: Template,
  recipes: readonly Recipe[] = [],
): Scaffold {
  const directory = resolve(target);
  if (isProject(directory)) {
    throw new Failure(`${directory} already holds a Helium app. Nothing was changed.`, {
      remedy:
        'Choose another folder, such as "helium init my-app". To add to this app, give only --ci or --docker.',
    });
  }
  return scaffold(directory, templateFiles(template, namesOf(directory)), recipes);
}

/** An app without settings gets them, since its folder has another name in CI and in an image. */
export function addRecipes(target: string, recipes: readonly Recipe[]): Scaffold {
  const directory = resolve(target);
  const own = isThere(directory, settingsFile) ? [] : [settingsOf(namesOf(directory))];
  return scaffold(directory, own, recipes);
}

function scaffold(
  directory: string,
  own: readonly FileWrite[],
  recipes: readonly Recipe[],
): Scaffold {
  const added = recipeFiles(recipes);
  const mayBeKept = [
    ...own.map(({ path }) => path).filter((path) => optional.has(path)),
    ...added.keys(),
  ];
  const kept = mayBeKept.filter((path) => isThere(directory, path)).sort();
  const writes = [
    ...own.filter(({ path }) => !kept.includes(path)),
    ...[...added].flatMap(([path, read]) => (kept.includes(path) ? [] : { path, content: read() })),
  ].sort((a, b) => (a.path < b.path ? -1 : 1));
  writeFiles(directory, writes, 'Move what is in the way, or choose another folder.');
  return { directory, files: writes.map(({ path }) => path), kept };
}

function isThere(directory: string, path: string): boolean {
  return ifPresent(path, () => lstatSync(join(directory, path))) !== undefined;
}

/** They are stored, so that renaming or cloning the folder changes neither the schema nor the routes. */
function namesOf(directory: string) {
  const name = basename(directory) || 'app';
  return { name, apiName: isApiName(name) ? name : schemaName(name).replaceAll('_', '-') };
}

type Names = ReturnType<typeof namesOf>;

function settingsOf(names: Names): FileWrite {
  return { path: settingsFile, content: `${JSON.stringify(names, null, 2)}\n` };
}

function templateFiles(template: Template, names: Names): FileWrite[] {
  const folder = join(packageRoot(), 'templates', template);
  const fill = (_: string, key: keyof Names) => names[key];
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((path) => path.replaceAll(sep, '/'))
    .filter((path) => !/(^|\/)\./.test(path) && lstatSync(join(folder, path)).isFile())
    .map((path) => {
      const bytes = readFileSync(join(folder, path));
      return {
        // npm leaves a file named .gitignore out of a package.
        path: path === '_gitignore' ? '.gitignore' : path,
        content:
          path === 'README.md' ? bytes.toString().replace(/\{\{(name|apiName)\}\}/g, fill) : bytes,
      };
    });
  return [...files, settingsOf(names)];
}
