import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/database/**/*.test.ts'],
    env: { DATABASES: process.env.DATABASES ?? 'postgres,mariadb' },
    // The races open many connections, and a server has only so many.
    fileParallelism: false,
    testTimeout: 120_000,
    hookTimeout: 60_000,
  },
});
