// Tests on other versions of some packages, in a copy of the sources that finds all remaining packages here.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const COPIED = ['lib', 'test', 'tsconfig.json', 'tsconfig.lib.json', 'vitest.config.ts'];
const INSTALL = ['--ignore-scripts', '--legacy-peer-deps', '--prefer-offline', '--no-audit', '--no-fund'];

/**
 * Installs `packages` beside a copy of the sources, calls `work`, and removes the copy.
 * `work` gets the copy's folder, and `vitest` and `tsc`, which run there and throw if they fail.
 */
export async function withVersions(packages, work) {
  const outer = mkdtempSync(path.join(tmpdir(), 'rulebase-versions-'));
  const cwd = path.join(outer, 'project');
  const run = (command, ...args) => execFileSync(command, args, { cwd, stdio: 'inherit' });
  const tool =
    (file) =>
    (...args) =>
      run(process.execPath, path.join(root, 'node_modules', file), ...args);
  try {
    symlinkSync(path.join(root, 'node_modules'), path.join(outer, 'node_modules'), 'junction');
    for (const name of COPIED) cpSync(path.join(root, name), path.join(cwd, name), { recursive: true });
    writeFileSync(path.join(cwd, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
    run('npm', 'install', '--loglevel=error', ...INSTALL, ...packages);
    await work({ cwd, vitest: tool('vitest/vitest.mjs'), tsc: tool('typescript/bin/tsc') });
  } finally {
    rmSync(outer, { recursive: true, force: true });
  }
}
