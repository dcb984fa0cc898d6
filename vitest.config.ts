import { defineConfig } from 'vitest/config';

export default defineConfig({
  // tsconfig.json says this for src/ alone.
  oxc: { jsx: { runtime: 'automatic', importSource: 'preact' } },
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    globalSetup: ['test/support/postgres.ts'],
    // Most of a test's time is spent waiting for another process.
    maxWorkers: '100%',
    // Generous, because these only catch a hang: speed is the business of bench/.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
