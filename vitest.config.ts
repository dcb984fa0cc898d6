import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/postgres.ts'],
    // Generous, because these only catch a hang: speed is the business of bench/.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
