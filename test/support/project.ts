import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

export type Files = Record<string, string | Uint8Array>;

export interface TestProject {
  root: string;
  path(relative: string): string;
  read(relative: string): string;
  write(files: Files): void;
  /** Removes a file or folder of the project. */
  remove(relative: string): void;
  /** Removes the whole project. */
  dispose(): void;
}

/** A project in a temporary folder, removed when the test ends. */
export function tempProject(files: Files = {}, folderName = 'app'): TestProject {
  const project = sharedProject(files, folderName);
  onTestFinished(project.dispose);
  return project;
}

/** A project for several tests to share: make it in `beforeAll`, and `dispose` of it in `afterAll`. */
export function sharedProject(files: Files = {}, folderName = 'app'): TestProject {
  const parent = realpathSync(mkdtempSync(join(tmpdir(), 'helium-test-')));
  const root = join(parent, folderName);
  const path = (relative: string) => join(root, relative);
  const write = (files: Files) => {
    for (const [relative, content] of Object.entries(files)) {
      mkdirSync(dirname(path(relative)), { recursive: true });
      writeFileSync(path(relative), content);
    }
  };
  mkdirSync(root);
  write(files);
  return {
    root,
    path,
    write,
    read: (relative) => readFileSync(path(relative), 'utf8'),
    remove: (relative) => rmSync(path(relative), { recursive: true }),
    dispose: () => rmSync(parent, { recursive: true, force: true, maxRetries: 5 }),
  };
}
