import { Failure, placeName } from '../model/index.ts';
import { environmentFile } from './environment-file.ts';
import { settingsFile } from './layout.ts';
import { openProject, type Project } from './open.ts';
import { projectReader, type ProjectFiles } from './read.ts';
import { statOf } from './disk.ts';

/** A whole project at one moment, or why it could not be read. */
export type Snapshot =
  | ({ readonly ok: true; readonly project: Project } & ProjectFiles)
  | { readonly ok: false; readonly failure: Failure };

export function snapshotTaker(root: string): () => Snapshot {
  const read = projectReader(root);
  return () => {
    try {
      if (!statOf(root, '.')) throw new Failure(`The folder ${root} has gone.`);
      return { ok: true, project: openProject(root), ...read() };
    } catch (failure) {
      if (failure instanceof Failure) return { ok: false, failure };
      throw failure;
    }
  };
}

/** One part of a snapshot that differs from another's. Its content is absent if it was removed. */
export interface Difference {
  readonly path: string;
  readonly content: string | undefined;
}

export function differences(before: Snapshot, after: Snapshot): Difference[] {
  const [old, fresh] = [contents(before), contents(after)];
  return [...new Set([...old.keys(), ...fresh.keys()])]
    .filter((path) => old.get(path) !== fresh.get(path))
    .map((path) => ({ path, content: fresh.get(path) }));
}

function contents(snapshot: Snapshot): Map<string, string> {
  if (!snapshot.ok) {
    const { place, message } = snapshot.failure;
    return new Map([[place ? placeName(place) : '.', message]]);
  }
  const { project, sources, scripts } = snapshot;
  return new Map([
    [settingsFile, JSON.stringify(project.settings)],
    [environmentFile, JSON.stringify(project.environment)],
    ...[...sources.files, ...scripts].map(({ path, text }) => [path, text] as const),
    // An asset is read when it is asked for, so all that matters of it here is that it exists.
    ...sources.assets.map((path) => [path, 'present'] as const),
  ]);
}
