import { dirname, isAbsolute, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Failure } from '../model/index.ts';
import { fileKind, findProject, isSkippedFolder } from '../project/index.ts';
import { EditedProject, type Editor } from './edited-project.ts';
import type { IndexedFile } from './project-index.ts';

interface ProjectFile {
  readonly project: EditedProject;
  readonly path: string;
}

/** The projects that an editor has files of. */
export class Workspace {
  private readonly projects = new Map<string, EditedProject>();
  /** By URI. An open file stays with the project in which it was opened. */
  private readonly openFiles = new Map<string, ProjectFile>();

  constructor(
    private readonly namedRoot: string | undefined,
    private readonly editor: Editor,
  ) {}

  /** Checks the projects of these folders before any of their files is opened. */
  openFolders(uris: readonly string[]): void {
    const folders = uris.flatMap((uri) => pathOf(uri) ?? []);
    for (const root of this.namedRoot ? [this.namedRoot] : folders.map(rootAbove)) {
      if (root !== undefined) this.project(root, true);
    }
  }

  /** Without text, the file was closed, and its content is read from the disk again. */
  edit(uri: string, text: string | undefined): void {
    const located = this.locate(uri);
    if (!located) return;
    if (text === undefined) this.openFiles.delete(uri);
    else this.openFiles.set(uri, located);
    located.project.edit(located.path, text === undefined ? undefined : { uri, text });
  }

  reread(uri: string): void {
    this.locate(uri)?.project.reread();
  }

  file(uri: string): IndexedFile | undefined {
    const located = this.locate(uri);
    // The files of reports have diagnostics, but no completion, hover or outline.
    if (/\.(json|jrxml)$/i.test(located?.path ?? '')) return undefined;
    const projectIndex = located?.project.projectIndex();
    const source = projectIndex?.sources.files.find(({ path }) => path === located?.path);
    return projectIndex && source && { projectIndex, source };
  }

  async close(): Promise<void> {
    await Promise.all([...this.projects.values()].map((project) => project.close()));
  }

  private locate(uri: string): ProjectFile | undefined {
    const open = this.openFiles.get(uri);
    const file = pathOf(uri);
    if (open || file === undefined) return open;
    const { namedRoot } = this;
    const found = namedRoot && within(namedRoot, file) ? namedRoot : rootAbove(dirname(file));
    const root = found ?? dirname(file);
    const path = within(root, file);
    if (path === undefined || fileKind(path) !== 'source') return undefined;
    if (path.split('/').slice(0, -1).some(isSkippedFolder)) return undefined;
    return { project: this.project(root, found !== undefined), path };
  }

  private project(root: string, onDisk: boolean): EditedProject {
    const project = this.projects.get(root) ?? new EditedProject(root, this.editor);
    this.projects.set(root, project);
    // A new file outside any project is checked alone, since its folder may be the user's home
    // directory.
    if (onDisk) project.followDisk();
    return project;
  }
}

function pathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    // It is not on this disk: an untitled buffer, or one side of a diff.
    return undefined;
  }
}

function rootAbove(folder: string): string | undefined {
  try {
    return findProject(folder);
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

function within(root: string, file: string): string | undefined {
  const names = relative(root, file).split(sep);
  return names[0] === '..' || isAbsolute(names.join(sep)) ? undefined : names.join('/');
}
