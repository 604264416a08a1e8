// Runs the property tests with a new seed, or with the one in SEED. Usage: npm run test:properties -- [test files]
import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

const SEED = process.env.SEED || String(randomInt(2 ** 31));
const named = process.argv.slice(2);
const seeded = readdirSync('test', { recursive: true })
  .map((file) => path.join('test', file))
  .filter((file) => file.endsWith('.test.ts') && /\bseeded\(/.test(readFileSync(file, 'utf8')));

console.log(`Seed ${SEED}`);
const vitest = ['node_modules/vitest/vitest.mjs', 'run', ...(named.length > 0 ? named : seeded)];
const { status } = spawnSync(process.execPath, vitest, { stdio: 'inherit', env: { ...process.env, SEED } });
console.log(`To repeat this run: SEED=${SEED} npm run test:properties`);
process.exitCode = status ?? 1;
