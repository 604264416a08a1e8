import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { RuleDefinitionError } from '../../lib/base/definition-error.js';
import { parsePattern } from '../../lib/syntax/pattern.js';
import { seeded } from '../seed.js';

function verdicts(pattern: string, ...texts: string[]) {
  const parsed = parsePattern(pattern);
  return texts.map((text) => parsed.test(text));
}

describe('patterns pasted from PHP', () => {
  it.each([
    ['^.+@.+$', 'a@b', 'ab'],
    ['#^a/b$#i', 'A/B', 'a'],
    ['/\\A\\d+\\z/m', '12', '1\n2'],
    ['/^[\\pL\\s\\-]+$/u', 'Éa -b', 'a1'],
    ['/^[\\w-.\\@]+$/u', 'é-.@', 'a b'],
    ['/^\\p{Han}\\x{4e00}$/u', '日一', 'a一'],
    ['/^[[:alpha:][:digit:]]+$/', 'a1', 'a-'],
    ['/^(?P<n>a){2}{$/u', 'aa{', 'a{'],
    ['/^ a [ ] b # note\n$/x', 'a b', 'ab'],
    ['/^[]a]+$/', ']a', 'b'],
    ['/b/A', 'ba', 'ab'],
    ['{^a{2}$}i', 'AA', 'a'],
    ['(^(a|b)$)i', 'B', 'ab'],
    ['[^[a-z]+$]', 'ab', 'a1'],
    ['[^\\d+$]', '12', 'a'],
    ['"^a\\"$"', 'a"', 'a'],
    ['/(?i)^a+$/', 'AA', 'b'],
    ['/^a(?i)b|^c/', 'C', 'AB'],
    ['/^(a(?i)b)c$/', 'aBc', 'aBC'],
    ['/^(?i:[^a-c]é)x$/u', 'dÉx', 'BÉx'],
    ['/^a(?-i)b$/i', 'Ab', 'AB'],
    ['/^(?s:.).$/', '\na', 'a\n'],
    ['/(?m:^b)$/', 'a\nb', 'b\nc'],
    ['/^(?x) a b (?-x) c(?#note)$/', 'ab c', 'abc'],
    ['/^a++(?:ab|c)/', 'aac', 'aab'],
    ['/^(?>a|ab)(c)\\1$/', 'acc', 'abcc'],
    ['/^(?>a+)b/U', 'ab', 'aab'],
    ['/^(?P<n>.)(?P=n)\\g{-1}$/', 'aaa', 'aab'],
    ['/^\\Qa.+\\E\\K$/', 'a.+', 'abb'],
    ['/^[^\\W\\d_]+\\b/u', 'é', 'é1'],
    ['/^[[:alpha:]][[:^digit:]]$/u', 'éa', 'é1'],
  ])('%j', (pattern, passes, fails) => {
    expect(verdicts(pattern, passes, fails)).toEqual([true, false]);
  });

  it.each([
    ['[a-z]', 'q', '-'],
    ['[^\\w$]', '-', '$'],
    ['(?:a|b)', 'b', 'c'],
    ['(a)(b)', 'ab', 'a'],
    ['(?i)^a$', 'A', 'b'],
    ['<[^>]*>', '<b>', 'b'],
    ['.+@.', 'a@b', 'a@'],
  ])('leaves %j bare', (pattern, passes, fails) => {
    expect(verdicts(pattern, passes, fails)).toEqual([true, false]);
  });

  it.each([
    '/(a(?1)?)/',
    '/(a)?(?(1)b|c)/',
    '/\\X/u',
    '/(a)(?i)\\1/',
    '/[[:vowel:]]/',
    '/a)/',
    '/a/q',
    '{^a$}q',
    '/a',
  ])('refuses %s, which would mean something else', (pattern) => {
    expect(() => parsePattern(pattern)).toThrow(RuleDefinitionError);
  });

  const piece = fc.constantFrom('a', 'B', 'é+', '.', '[^a]', '[A-b]?', '(a|É)*', '^', '$', '\\n');
  const body = fc.array(piece, { minLength: 1, maxLength: 4 }).map((pieces) => pieces.join(''));
  const flags = fc.subarray([...'ims']).map((letters) => letters.join(''));
  const text = fc.string({ unit: fc.constantFrom(...'aAbBéÉ\n'), maxLength: 4 });

  it('means the same between any delimiters, and with its flags inside', () => {
    const pair = fc.constantFrom('//', '{}', '()', '<>', '""', "''", '__', '==', '&&', ',,', '::');
    const property = fc.property(body, flags, pair, fc.array(text), (source, on, [open, close], texts) => {
      const expected = texts.map((value) => new RegExp(source, `${on}u`).test(value));
      for (const pattern of [
        `${open}${source}${close}${on}u`,
        `/(?${on})${source}/u`,
        `/(?${on}:${source})/u`,
      ])
        expect(verdicts(pattern, ...texts)).toEqual(expected);
    });
    fc.assert(property, { seed: seeded(5), numRuns: 300 });
  });
});
