import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/package/*.test.ts'],
    // Each app is installed from the registry, so much of the time is spent waiting.
    maxWorkers: '100%',
    testTimeout: 600_000,
    hookTimeout: 900_000,
  },
});
