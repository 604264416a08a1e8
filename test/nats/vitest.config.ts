import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['test/nats/*.test.ts'], testTimeout: 30_000, hookTimeout: 30_000 },
});
