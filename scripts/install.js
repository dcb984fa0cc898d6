// Installs from the lock file when that has not been done yet, so that `npm start` and `npm test`
// work on a fresh clone.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const root = new URL('..', import.meta.url);

if (!existsSync(new URL('node_modules/.package-lock.json', root))) {
  execSync('npm ci', { cwd: root, stdio: 'inherit' });
}
