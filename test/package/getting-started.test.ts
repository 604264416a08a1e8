import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { curl, curlExamplesOf } from '../docs/curl.js';
import { filesOf, read } from '../docs/markdown.js';
import { createApp, run, start, tarballIn } from './workspace.js';

const page = read('docs/getting-started.md');
const folder = mkdtempSync(path.join(tmpdir(), 'nestjs-rulebase-guide-'));
let app: string;

beforeAll(async () => {
  app = await createApp(path.join(folder, 'blog'), { type: 'module' }, [
    ...['common', 'core', 'platform-express', 'testing'].map((name) => `@nestjs/${name}@12`),
    ...['reflect-metadata', 'rxjs', 'typescript@6.0', '@types/node@20', 'vitest@4', 'supertest@7'],
    await tarballIn(folder),
  ]);
  rmSync(path.join(app, 'src/app.spec.ts'));
  for (const { name, code } of filesOf(page)) {
    mkdirSync(path.dirname(path.join(app, name)), { recursive: true });
    writeFileSync(path.join(app, name), code);
  }
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

it('builds an app that answers as the page says', async () => {
  await run(app, 'npx', '--no', '--', 'tsc');
  const url = await start(app);
  const examples = curlExamplesOf(page);
  expect(examples.map(({ status }) => status)).toEqual([201, 422]);
  for (const { command, ...answer } of examples) expect(await curl(command, url)).toEqual(answer);
});

it("passes the page's own test", async () => {
  // Vitest reads the decorator options from the nearest tsconfig that includes a file, and the app's leaves specs out.
  const config = { extends: '../tsconfig.json', include: ['.'], exclude: [] };
  writeFileSync(path.join(app, 'src/tsconfig.json'), JSON.stringify(config));
  const report = await run(app, 'npx', '--no', '--', 'vitest', 'run', 'src', '--globals', '--reporter=json');
  expect(JSON.parse(report)).toMatchObject({ success: true, numPassedTests: 1 });
});
