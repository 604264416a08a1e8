// Runs the end-to-end suite on an older Nest.
// Usage: node scripts/test-nest.mjs <major version> [test files]
import { withVersions } from './other-versions.mjs';

const NEST = [
  'common',
  'core',
  'microservices',
  'platform-express',
  'platform-fastify',
  'platform-ws',
  'testing',
  'websockets',
];

/** What an app of each version has beside Nest's own packages. */
const COMPANIONS = {
  10: [
    '@nestjs/swagger@7',
    '@nestjs/apollo@12',
    '@nestjs/graphql@12',
    '@nestjs/cache-manager@3',
    '@apollo/server@4',
    '@fastify/multipart@8',
    '@fastify/static@7',
    'class-validator@0.14',
  ],
  11: ['@nestjs/swagger@11', '@nestjs/apollo@13', '@nestjs/graphql@13', '@nestjs/cache-manager@3'],
};

const [version, ...files] = process.argv.slice(2);
if (!Object.hasOwn(COMPANIONS, version)) {
  throw new Error(`Name a version of Nest: ${Object.keys(COMPANIONS).join(' or ')}.`);
}
const PACKAGES = [...NEST.map((name) => `@nestjs/${name}@${version}`), ...COMPANIONS[version]];

// It needs nestjs-i18n, which would be found here beside Nest 12.
const LEFT_OUT = 'test/e2e/languages.test.ts';

await withVersions(PACKAGES, ({ vitest }) =>
  vitest('run', '--exclude', LEFT_OUT, ...(files.length > 0 ? files : ['test/e2e', 'test/dto', 'test/host'])),
);
