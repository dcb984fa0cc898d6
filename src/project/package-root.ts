import { createRequire } from 'node:module';
import { dirname } from 'node:path';

/** The folder of this package itself, wherever the bundler has put the code that asks. */
export function packageRoot(): string {
  return dirname(createRequire(import.meta.url).resolve('helium-toolchain/package.json'));
}
