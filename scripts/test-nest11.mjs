// Runs the end-to-end suite on Nest 11, in a copy of the sources that finds all other packages here.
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
  'swagger',
  'testing',
  'websockets',
];
const PACKAGES = [
  ...NEST.map((name) => `@nestjs/${name}@11`),
  '@nestjs/apollo@13',
  '@nestjs/graphql@13',
  '@nestjs/cache-manager@3',
];

// It needs nestjs-i18n, which would be found here beside Nest 12.
const LEFT_OUT = ['languages'];

const outer = mkdtempSync(path.join(tmpdir(), 'rulebase-nest11-'));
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
    ...LEFT_OUT.flatMap((name) => ['--exclude', `test/e2e/${name}.test.ts`]),
    ...process.argv.slice(2),
  );
} finally {
  rmSync(outer, { recursive: true, force: true });
}
