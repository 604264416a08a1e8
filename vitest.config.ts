import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // These need a server, a browser or the registry, and have commands of their own.
    exclude: ['test/browser/**', 'test/package/**'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
