// Installs from the lock file and builds, each only if it is needed. npm runs this after `npm ci`,
// before `npm pack` and for an install from git; so do `npm test` and `npm start`, on a fresh clone.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isBuilt } from './build-stamp.js';

const root = join(import.meta.dirname, '..');
const { npm_config_global, npm_config_install_links, _PACOTE_NO_PREPARE_: fromGit } = process.env;

// npm would report success, and leave a link to a temporary clone that it has deleted.
if (fromGit && npm_config_global === 'true' && npm_config_install_links !== 'true') {
  console.error('To install helium-toolchain globally from git, add --install-links.');
  process.exit(1);
}

const built = isBuilt();
// After a build, `npm ci --omit=dev` is meant to leave the tools out.
const needsTools = !built || process.env.npm_lifecycle_event !== 'prepare';

if (needsTools && !existsSync(join(root, 'node_modules', 'esbuild'))) {
  // The flags of the npm that called us are inherited, so those that would misdirect it are undone.
  const flags = '--include=dev --global=false --location=project --dry-run=false --prefix=.';
  // None of the build's tools needs its install script, and ours would only call this one again.
  execSync(`npm ci ${flags} --ignore-scripts --no-audit --no-fund`, {
    cwd: root,
    stdio: ['ignore', process.stderr, process.stderr],
  });
}

if (!built) await import('./build.js');
