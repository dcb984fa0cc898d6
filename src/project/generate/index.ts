/** Generates the views of an object, with their presenter, translations and test. */
import { compile, type Sources } from '../../compiler/index.ts';
import { writeFiles } from '../write-files.ts';
import { writeOf } from './language-files.ts';
import type { Views } from './views.ts';

export { isRoleName, rolesOf } from './role.ts';
export {
  findObject,
  howToAddObject,
  objectsWithoutViews,
  quotedList,
  storedObjects,
} from './subject.ts';
export { type Views, viewsFor, type ViewsRequest } from './views.ts';

/** The app's sources as they will be once the views are written. */
export function sourcesWith(sources: Sources, { files, additions }: Views): Sources {
  const texts = new Map([...sources.files, ...files].map(({ path, text }) => [path, text]));
  for (const { path, text } of additions) texts.set(path, `${texts.get(path) ?? ''}\n\n${text}`);
  return { ...sources, files: [...texts].map(([path, text]) => ({ path, text })) };
}

/** Writes all of the files or none, and none that would keep the app from compiling. */
export function writeViews(root: string, sources: Sources, views: Views): void {
  const fault = compile(sourcesWith(sources, views)).diagnostics.find(
    ({ severity }) => severity === 'error',
  );
  if (fault)
    throw new Error(`${fault.file} would not compile, so nothing was written: ${fault.message}`);
  writeFiles(
    root,
    [
      ...views.files.map(({ path, text }) => ({ path, content: text })),
      ...views.additions.map((addition) => writeOf(root, addition)),
    ],
    'Move what is in the way, or check its permissions, and try again.',
  );
}
