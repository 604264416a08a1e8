import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';

const alone = [{ lines: [{ qty: 2 }] }, true];

it.each([
  ['class-validator', alone],
  ['class-transformer', [...alone, ['qty'], { text: 'a', line: { qty: 1 } }, ['text', 'line.qty']]],
])('checks DTOs in an app without %s', { timeout: 60_000 }, (missing, expected) => {
  const args = ['--import', 'tsx', fileURLToPath(new URL('./without-peers.ts', import.meta.url)), missing];
  expect(JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }))).toEqual(expected);
});
