import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.js';

export default defineConfig({
  resolve: base.resolve,
  test: {
    include: ['test/database/**/*.test.ts', 'test/sample-app/routes.test.ts'],
    // These need no server. `npm test` has run them, unless the ORMs are of other versions.
    exclude: process.env.ORMS ? [] : ['test/database/contract/types.test.ts', 'test/database/wiring.test.ts'],
    env: { DATABASES: process.env.DATABASES ?? 'postgres,mariadb' },
    // The races open many connections, and a server has only so many.
    fileParallelism: false,
    // Loading the ORMs again for each file would take longer than most files' tests.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 60_000,
  },
});
