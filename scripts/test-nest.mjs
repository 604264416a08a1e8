// Runs the end-to-end suite on an older Nest, in a copy of the sources that finds all other packages here.
// Usage: node scripts/test-nest.mjs <major version> [arguments for Vitest]
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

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

const [version, ...forVitest] = process.argv.slice(2);
if (!Object.hasOwn(COMPANIONS, version)) {
  throw new Error(`Name a version of Nest: ${Object.keys(COMPANIONS).join(' or ')}.`);
}
const PACKAGES = [...NEST.map((name) => `@nestjs/${name}@${version}`), ...COMPANIONS[version]];

// It needs nestjs-i18n, which would be found here beside Nest 12.
const LEFT_OUT = ['languages'];

const outer = mkdtempSync(path.join(tmpdir(), `rulebase-nest${version}-`));
const cwd = path.join(outer, 'project');
try {
  symlinkSync(path.resolve('node_modules'), path.join(outer, 'node_modules'), 'junction');
  for (const name of ['lib', 'test', 'tsconfig.json', 'vitest.config.ts']) {
    cpSync(name, path.join(cwd, name), { recursive: true });
  }
  writeFileSync(path.join(cwd, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  const run = (command, ...args) => execFileSync(command, args, { cwd, stdio: 'inherit' });
  run('npm', 'install', '--legacy-peer-deps', '--prefer-offline', '--no-audit', '--no-fund', ...PACKAGES);
  run(
    process.execPath,
    path.resolve('node_modules/vitest/vitest.mjs'),
    'run',
    'test/e2e',
    'test/dto',
    ...LEFT_OUT.flatMap((name) => ['--exclude', `test/e2e/${name}.test.ts`]),
    ...forVitest,
  );
} finally {
  rmSync(outer, { recursive: true, force: true });
}
