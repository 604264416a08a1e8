import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';

const { packages } = JSON.parse(readFileSync(new URL('../../package-lock.json', import.meta.url), 'utf8'));
const having = (key: string) => Object.keys(packages).filter((folder) => key in packages[folder]);

it('marks no install script for npm to run (after a change of the lockfile: npm run lock)', () => {
  expect(having('hasInstallScript')).toEqual([]);
});

it('records checksums, and no download address', () => {
  expect(having('integrity').length).toBeGreaterThan(500);
  expect(having('resolved')).toEqual([]);
});
