import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.js';

if (!process.env.MONGODB_URL) {
  throw new Error(
    'Set MONGODB_URL to a replica set, or run "npm run test:mongodb", which starts the mongod on the PATH.',
  );
}

export default defineConfig({
  resolve: base.resolve,
  test: { include: ['test/mongodb/**/*.test.ts'], testTimeout: 120_000, hookTimeout: 60_000 },
});
