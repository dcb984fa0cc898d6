import { defineConfig } from 'vitest/config';

export default defineConfig({
  // tsconfig.json says this for src/ alone.
  oxc: { jsx: { runtime: 'automatic', importSource: 'preact' } },
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    globalSetup: ['test/support/postgres.ts'],
    // Generous, because these only catch a hang: speed is the business of bench/.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
