import { expect, it } from 'vitest';
import { compile } from '../../lib/core.js';
import { read } from './markdown.js';

const table = read('docs/required-and-blank.md').split('## At a glance')[1].split('\n## ')[0];
const rows = [...table.matchAll(/^\| `(.+?)` +\| (.+) \|$/gm)].map(([, rules, cells]) => ({
  rules: rules.replaceAll('\\|', '|'),
  cells: cells.split('|').map((cell) => cell.trim()),
}));

function cellFor(rules: string, input: object) {
  const { data } = compile({ value: rules }).validateSync(input);
  if (!data) return 'fails';
  return 'value' in data ? `\`${JSON.stringify(data.value)}\`` : 'left out';
}

it('finds the table of absent, null and blank values', () => expect(rows.length).toBeGreaterThan(5));

it.each(rows)('$rules does what the table says', ({ rules, cells }) => {
  expect([{}, { value: null }, { value: '' }].map((input) => cellFor(rules, input))).toEqual(cells);
});
