/** The files that check an app in CI and build its image. docs/ci.md shows them. */
import { execSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Failure } from '../model/index.ts';
import { packageRoot } from './package-root.ts';

/** Each file by its path in the app, with its name in templates/recipes. */
export const recipes = {
  ci: {
    summary: 'a GitHub Actions workflow that checks and tests each push',
    files: { '.github/workflows/helium.yml': 'helium.yml' },
  },
  docker: {
    summary: 'a Dockerfile that serves the app in production',
    files: { Dockerfile: 'Dockerfile', '.dockerignore': '_dockerignore' },
  },
} as const;

export type Recipe = keyof typeof recipes;

/** Every recipe installs this, and so runs the very toolchain that the app was made with. */
export const toolchainArchive = 'vendor/helium-toolchain.tgz';

/** A content is made only when it is asked for, because packing takes seconds. */
export function recipeFiles(chosen: readonly Recipe[]): Map<string, () => Buffer> {
  const files = new Map<string, () => Buffer>();
  for (const [path, source] of chosen.flatMap((recipe) => Object.entries(recipes[recipe].files)))
    files.set(path, () => readFileSync(join(packageRoot(), 'templates', 'recipes', source)));
  return chosen.length > 0 ? files.set(toolchainArchive, packToolchain) : files;
}

/** It packs a copy without scripts, since npm would run the build, which an installation lacks. */
function packToolchain(): Buffer {
  const root = packageRoot();
  const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')) as {
    files: string[];
  };
  const copy = mkdtempSync(join(tmpdir(), 'helium-pack-'));
  try {
    const wanted = [...manifest.files, 'LICENSE', 'README.md'];
    for (const name of readdirSync(root).filter((each) => wanted.includes(each)))
      cpSync(join(root, name), join(copy, name), {
        recursive: true,
        filter: (path) => !path.endsWith('.map'),
      });
    writeFileSync(
      join(copy, 'package.json'),
      JSON.stringify({ ...manifest, scripts: {} }, null, 2),
    );
    // A shell runs it, because on Windows npm is a batch file.
    const archive = execSync('npm pack --silent --no-update-notifier', {
      cwd: copy,
      encoding: 'utf8',
      stdio: 'pipe',
    });
    return readFileSync(join(copy, archive.trim()));
  } catch (cause) {
    throw new Failure('The toolchain could not be packed with "npm pack". Nothing was changed.', {
      remedy: `Check that npm runs, or put the toolchain's package at ${toolchainArchive} yourself, and try again.`,
      cause,
    });
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}
