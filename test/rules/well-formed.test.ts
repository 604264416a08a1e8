import fc from 'fast-check';
import { expect, it } from 'vitest';
import { mayBeJson } from '../../lib/rules/conversion/well-formed.js';
import { seeded } from '../seed.js';

function parses(text) {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

const PIECES = [
  ...'[]{},:" \t\n\\-.eE+0159ux\0\x01\x7f\u00a0\ud83d',
  'true',
  'null',
  '"a"',
  '\\u00e9',
  '[]',
  '{}',
];

it('short text may be JSON exactly where JSON.parse takes it', () => {
  const piece = fc.constantFrom(...PIECES);
  const whole = fc.jsonValue({ maxDepth: 3 }).map((value) => JSON.stringify(value, null, ' '));
  const changed = fc.tuple(whole, fc.nat(), fc.nat(1), piece).map(([text, place, cut, other]) => {
    const at = place % text.length;
    return text.slice(0, at) + other + text.slice(at + cut);
  });
  const scraps = fc.array(piece, { maxLength: 6 }).map((pieces) => pieces.join(''));
  const texts = fc
    .sample(fc.oneof(whole, changed, scraps), { seed: seeded(8), numRuns: 6000 })
    .filter(({ length }) => length <= 200);
  expect(texts.filter((text) => mayBeJson(text) !== parses(text))).toEqual([]);
  expect(Math.min(texts.filter(parses).length, texts.filter((text) => !parses(text)).length)).toBeGreaterThan(
    1500,
  );
});
