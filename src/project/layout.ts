export const settingsFile = 'helium.json';

/** Where a Helium app keeps its `.mez` files by convention. */
export const codeFolders = ['model', 'services', 'utilities', 'web-app'];

export type FileKind = 'source' | 'script' | 'asset';

/** The first rule that matches a path decides. */
const kinds: readonly (readonly [RegExp, FileKind])[] = [
  [/\.mez$/, 'source'],
  [/^web-app\/views\/.*\.vxml$/s, 'source'],
  [/^web-app\/lang\/.*\.lang$/s, 'source'],
  [/^jasper-reports\/(.*\/)?report\.json$/s, 'source'],
  [/^(jasper|builtin)-reports\/.*\.jrxml$/is, 'source'],
  [/^sql-scripts\/.*\.sql$/s, 'script'],
  [/^(web-app|jasper-reports|builtin-reports)\//, 'asset'],
];

/** What editors and file managers leave beside the real files. */
const editorBackups = [
  /^\.(?![^#_].*\.mez$)/s, // hidden: Vim's swap files, Emacs's locks, macOS's resource forks
  /^#.*#$/s, // Emacs's auto-saves
  /(~|\.tmp|\.crswap|___jb_(tmp|old|bak)___)$/, // backups, and saves about to be renamed
  /^(4913|Thumbs\.db|desktop\.ini)$/, // 4913 is how Vim tests that it may write
];

export function isSkippedFolder(name: string): boolean {
  return name.startsWith('.') || name === 'node_modules' || name === '__MACOSX';
}

export function isEditorBackup(path: string): boolean {
  const name = path.slice(path.lastIndexOf('/') + 1);
  return editorBackups.some((pattern) => pattern.test(name));
}

/** What a file is to the app, from its path relative to the project. Undefined if it is ignored. */
export function fileKind(path: string): FileKind | undefined {
  if (isEditorBackup(path)) return undefined;
  return kinds.find(([pattern]) => pattern.test(path))?.[1];
}
