/** Finds, reads, watches and scaffolds a project on disk, and knows its settings. */
export { decodeText } from './decode.ts';
export { readText, statOf } from './disk.ts';
export { lineEndOf } from './encode.ts';
export { enclosingProject, findProject, isProject, projectAt } from './find.ts';
export { modelCache } from './model-cache.ts';
export { fileKind, isEditorBackup, isSkippedFolder } from './layout.ts';
export { openProject, type Project } from './open.ts';
export { packageRoot } from './package-root.ts';
export { projectReader, readProject, type ProjectFiles } from './read.ts';
export { readStoredFile, rewrite } from './rewrite.ts';
export type { Settings } from './settings.ts';
export { type Recipe, recipes, toolchainArchive } from './recipes.ts';
export {
  addRecipes,
  scaffoldProject,
  templates,
  type Scaffold,
  type Template,
} from './scaffold.ts';
export type { Snapshot } from './snapshot.ts';
export { walk } from './walk.ts';
export { watchProject, type ProjectWatcher } from './watch.ts';
