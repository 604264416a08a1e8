import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { read, root } from './markdown.js';

// A long message is written as several strings, joined by `+`.
const source = readdirSync(path.join(root, 'lib'), { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => read(`lib/${file}`).replace(/['"`] \+\s+['"`]/g, ''))
  .join('\n');

it('quotes only words that a message of the library has', () => {
  const quoted = [...read('docs/boot-errors.md').matchAll(/^\| `(.+?)` +\|/gm)].map(([, words]) => words);
  expect(quoted.length).toBeGreaterThan(40);
  expect(quoted.filter((words) => !source.includes(words))).toEqual([]);
});
