import { exec } from 'node:child_process';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { read, root } from '../docs/markdown.js';
import { openShop, type Shop } from './shop.js';

/** A curl command, and under it a comment with the status and the body that it gets. */
const EXAMPLE = /^(curl (?:.*\\\n)*.*)\n# (\d{3}) (.*(?:\n# {2,}.*)*)/gm;

const readme = read('README.md');
const examples = [...readme.matchAll(EXAMPLE)].map(([, command, status, body]) => ({
  command,
  status: Number(status),
  body: JSON.parse(body.replaceAll('\n#', '')),
}));

let shop: Shop;

beforeAll(async () => void (shop = await openShop()));
afterAll(() => shop.close());

it('runs every curl command of the README, among them a success, a 403 and a 422', () => {
  expect(examples).toHaveLength(readme.match(/^curl /gm)!.length);
  expect(examples.map(({ status }) => status)).toEqual(expect.arrayContaining([201, 403, 422]));
});

// The commands are quoted for a POSIX shell.
it.skipIf(process.platform === 'win32').each(examples)(
  '$status: $command',
  async ({ command, status, body }) => {
    const local = `${command.replace('localhost:3000', shop.url)} -sS --noproxy '*' -w '\\n%{http_code}'`;
    const [text, code] = (await promisify(exec)(local, { cwd: root })).stdout.split('\n');
    expect({ status: Number(code), body: JSON.parse(text) }).toEqual({ status, body });
  },
);
