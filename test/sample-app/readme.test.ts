import { afterAll, beforeAll, expect, it } from 'vitest';
import { curl, curlExamplesOf } from '../docs/curl.js';
import { read } from '../docs/markdown.js';
import { openShop, type Shop } from './shop.js';

const readme = read('README.md');
const examples = curlExamplesOf(readme);

let shop: Shop;

beforeAll(async () => void (shop = await openShop()));
afterAll(() => shop.close());

it('runs every curl command of the README, among them a success, a 403 and a 422', () => {
  expect(examples).toHaveLength(readme.match(/^curl /gm)!.length);
  expect(examples.map(({ status }) => status)).toEqual(expect.arrayContaining([201, 403, 422]));
});

it.skipIf(process.platform === 'win32').each(examples)('$status: $command', async ({ command, ...answer }) =>
  expect(await curl(command, shop.url)).toEqual(answer),
);
