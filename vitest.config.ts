import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const lib = fileURLToPath(new URL('lib', import.meta.url));

export default defineConfig({
  resolve: {
    // The docs and the sample app import the package by name, and are tested without a build.
    alias: [
      { find: /^nestjs-rulebase$/, replacement: `${lib}/index.ts` },
      { find: /^nestjs-rulebase\/([\w-]+)$/, replacement: `${lib}/$1.ts` },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    // These need a server, a browser or the registry, and have commands of their own.
    exclude: ['test/browser/**', 'test/mongodb/**', 'test/nats/**', 'test/package/**'],
    // By default one core is left idle, which on a machine with two is half of it.
    maxWorkers: '100%',
    coverage: { include: ['lib/**/*.ts'], reporter: ['text-summary', 'html'] },
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
