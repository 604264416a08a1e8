// Runs the contract suite on other versions of three ORMs, on SQLite, PostgreSQL and MariaDB, and checks their types.
// Usage: node scripts/test-orms.mjs [arguments for Vitest]
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { withVersions } from './other-versions.mjs';

const PACKAGES = [
  ...['core', 'libsql', 'mariadb', 'postgresql'].map((name) => `@mikro-orm/${name}@7.2.5`),
  'drizzle-orm@1.0.0-rc.6',
  'prisma@7.4.2',
  ...['client', 'adapter-libsql', 'adapter-mariadb', 'adapter-pg'].map((name) => `@prisma/${name}@7.4.2`),
  // Only for their error classes. To run a query, these need an engine that their install script downloads.
  'prisma-5@npm:@prisma/client@5.22.0',
  'prisma-6@npm:@prisma/client@6.19.0',
];

const FILES = ['contract', 'models', 'prisma-errors', 'responses', 'types'].map(
  (name) => `test/database/contract/${name}.test.ts`,
);

if (parseInt(process.versions.node) < 22) throw new Error('MikroORM 7 needs Node 22 or later.');

process.env.DATABASES ??= 'sqlite,postgres,mariadb';
process.env.ORMS = 'prisma,drizzle,mikroOrm';
process.env.PRISMA_RUNTIMES = 'prisma-5/runtime/library.js,prisma-6/runtime/library.js';

await withVersions(PACKAGES, ({ cwd, vitest, tsc }) => {
  const adapters = { extends: './tsconfig.json', include: ['lib/drizzle.ts', 'lib/mikro-orm.ts'] };
  writeFileSync(path.join(cwd, 'tsconfig.adapters.json'), JSON.stringify(adapters));
  tsc('-p', 'tsconfig.adapters.json');
  vitest('run', '-c', 'test/database/vitest.config.ts', ...FILES, ...process.argv.slice(2));
});
