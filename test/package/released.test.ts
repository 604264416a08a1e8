import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { examplesOf, root } from '../docs/markdown.js';

// The manual and the sample shop of each release, as git has them, against today's build.

const RELEASES = ['463559e', '024db5c'];

const git = (...args: string[]) => execFileSync('git', args, { cwd: root, encoding: 'utf8' });
const node = (...args: string[]) => promisify(execFile)(process.execPath, args, { timeout: 300_000 });

describe.each(RELEASES)('programs written against %s', (release) => {
  const files = git('ls-tree', '-r', '--name-only', release, 'README.md', 'docs', 'sample-app').split('\n');
  const show = (file: string) => git('show', `${release}:${file}`);
  const examples = files
    .filter((file) => file.endsWith('.md'))
    .flatMap((page) =>
      examplesOf(show(page)).map(({ line, source }) => ({ name: `${page}-${line}`, source })),
    );
  let folder: string;
  let typeErrors: string;

  beforeAll(async () => {
    // Inside the checkout, where the package's own name leads to its build.
    folder = mkdtempSync(path.join(root, '.released-'));
    const write = (file: string, text: string) => {
      mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
      writeFileSync(path.join(folder, file), text);
    };
    for (const { name, source } of examples) write(`${name}.ts`, source);
    for (const file of files) if (/^sample-app\/.+\//.test(file)) write(file, show(file));
    const { compilerOptions } = JSON.parse(show('tsconfig.json'));
    write(
      'tsconfig.json',
      JSON.stringify({ compilerOptions: { ...compilerOptions, paths: {}, noEmit: false, rootDir: '.' } }),
    );
    const compiled = node(path.join(root, 'node_modules/typescript/bin/tsc'), '-p', folder);
    typeErrors = (await compiled.catch((failure) => failure)).stdout;
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  it('still compile', () => expect([examples.length > 20, typeErrors]).toEqual([true, '']));

  it.each(examples)('$name still runs', ({ name }) =>
    expect(node(path.join(folder, `${name}.js`))).resolves.toBeDefined(),
  );

  it('its shop still takes an order, and refuses a bad one', async () => {
    const env = { ...process.env, PORT: '0', DATABASE_URL: undefined, NO_COLOR: '1' };
    const shop = spawn(process.execPath, [path.join(folder, 'sample-app/src/main.js')], { env });
    onTestFinished(() => void shop.kill());
    let log = '';
    const url = await new Promise((resolve, reject) => {
      for (const stream of [shop.stdout, shop.stderr]) stream.on('data', (text) => (log += text));
      shop.stdout.on('data', () => /open at (\S+)/.test(log) && resolve(/open at (\S+)/.exec(log)![1]));
      once(shop, 'exit').then(() => reject(new Error(log)), reject);
    });
    const order = async (productId: number) => {
      const body = JSON.stringify({ email: 'kim@example.com', items: [{ productId, quantity: '2' }] });
      return (
        await fetch(`${url}/orders`, {
          method: 'POST',
          body,
          headers: { 'content-type': 'application/json' },
        })
      ).status;
    };
    expect([await order(1), await order(99)]).toEqual([201, 422]);
  });
});
