import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';
import { translatedFiles, translatedSource } from './test/support/source.ts';

const files = readdirSync('test', { recursive: true, encoding: 'utf8' })
  .filter((path) => /\.test\.tsx?$/.test(path))
  .map((path) => `test/${path.replaceAll('\\', '/')}`);

/** The runtime remembers the latest time that it has seen, so a moved clock would reach later files. */
const movingClocks = files.filter((path) =>
  /useFakeTimers|performance\.now =|setSystemTime|new TimeSlice|nextStamp|reserveStamps/.test(
    readFileSync(path, 'utf8'),
  ),
);

const eachFile = 'test/support/each-file.ts';

const project = (name: string, options: object) => ({
  // tsconfig.json says this for src/ alone.
  oxc: { jsx: { runtime: 'automatic', importSource: 'preact' } } as const,
  plugins: [translatedSource],
  test: {
    name,
    server: { deps: { external: [translatedFiles] } },
    setupFiles: [eachFile],
    // Generous, because these only catch a hang: speed is the business of bench/.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
    ...options,
  },
});

export default defineConfig({
  test: {
    globalSetup: ['test/support/source.ts', 'test/support/postgres.ts'],
    // Most of a test's time is spent waiting for another process.
    maxWorkers: '100%',
    reporters: ['dot'],
    silent: 'passed-only',
    projects: [
      // The files of a worker share its modules and its browser.
      project('shared', {
        include: ['test/**/*.test.{ts,tsx}'],
        exclude: movingClocks,
        isolate: false,
        setupFiles: [eachFile, 'test/support/no-restarts.ts'],
      }),
      project('isolated', { include: movingClocks }),
    ],
  },
});
