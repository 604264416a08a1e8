// Lets `npm test` and `npm start` work straight after a clone.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const root = new URL('..', import.meta.url);

// npm links the commands last, so an interrupted install is done again.
if (!existsSync(new URL('node_modules/.bin/vitest', root))) {
  console.log('Installing the packages in package-lock.json...');
  // The flag skips our own `prepare` script: the tests need no build, and `npm start` makes its own.
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', { cwd: root, stdio: 'inherit' });
}
