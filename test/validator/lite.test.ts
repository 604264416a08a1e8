import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as core from '../../lib/core.js';
import {
  compile,
  database,
  dates,
  extras,
  files,
  formats,
  Rule,
  RuleDefinitionError,
} from '../../lib/lite.js';
import { builtInRules } from '../../lib/rules/index.js';
import { FAMILY_NAMES } from '../../lib/rules/names.js';
import { parsePlainPattern } from '../../lib/rules/text/plain-pattern.js';
import { parsePattern } from '../../lib/syntax/pattern.js';
import { seeded } from '../seed.js';
import { generatedSources } from '../../scripts/builders.js';

const FAMILIES = { dates, extras, formats, files, database };

describe('a rule that is left out', () => {
  it.each(Object.entries(FAMILIES))('names the family %s, which then has it', (name, family) => {
    const own = builtInRules.filter((rule) => FAMILY_NAMES[name].split(' ').includes(rule.name));
    expect(own).not.toEqual([]);
    for (const { name: rule, doc } of own) {
      expect(() => compile({ value: rule })).toThrow(`"${rule}" is in the family "${name}"`);
      compile({ value: doc!.example }, { rules: [family] });
    }
  });

  it.each([
    ['formats', 'email:rfc'],
    ['extras', 'regex:/^[[:alpha:]]+$/'],
    ['extras', 'not_regex:#a#'],
    ['dates', 'DateFormat:Y'],
    ['dates', Rule.when(() => false, 'date')],
    ['files', Rule.file().max('2mb')],
    ['database', Rule.unique('users')],
  ])('names the family %s however it is written (%#)', (name, value) => {
    expect(() => compile({ value })).toThrow(RuleDefinitionError);
    expect(() => compile({ value })).toThrow(`in the family "${name}"`);
  });
});

it.each([{}, { trim: true, blank: 'null', arrays: 'keyed' }] as const)(
  'reads plain email as core does under %o',
  (options) => {
    const [lite, full] = [compile, core.compile].map((make) => make({ to: 'email' }, options));
    for (const to of ['a@example.com', 'a@localhost', '"a b"@example.com', 'josé@exämple.pt', 'a@', 5])
      expect(lite.validateSync({ to }).errors?.issues).toEqual(full.validateSync({ to }).errors?.issues);
  },
);

describe('a pattern', () => {
  it.each([
    '/^[a-z0-9_-]{3,16}$/i',
    '/^(?=.*[A-Z])(?=.*\\d).{8,}$/',
    "/^[\\p{L}\\s'-]+$/u",
    '/^\\+?\\d{3}-\\d{4}$/',
    '^[^@]+$',
  ])('needs no family where it is as usual as %s', (pattern) => {
    expect(parsePlainPattern(pattern)).toEqual(parsePattern(pattern));
  });

  it('that needs no family matches what it does in core', () => {
    const pieces = String.raw`a z é 1 _ - . ^ $ | [ [^ ] ( ) (?: (?= (?<! (?i) * + ? {2} { } \d \w \W \s \b \p{L} \h \A \- \. \] \\ \1 [:alpha:] [\d-a-z] [a-z] /`;
    const bodies = fc
      .array(fc.constantFrom(...pieces.split(' ')), { maxLength: 6 })
      .map((all) => all.join(''));
    const patterns = bodies.chain((body) =>
      fc.constantFrom(`/${body}/`, `/${body}/iu`, `/[${body}]/`, `^${body}$`),
    );
    const texts = fc.sample(fc.string({ unit: fc.constantFrom(...'abzAé1٣_-. \n\\]{}'), maxLength: 3 }), {
      seed: seeded(3),
      numRuns: 80,
    });
    let plain = 0;
    for (const pattern of fc.sample(patterns, { seed: seeded(3), numRuns: 4000 })) {
      let ours: RegExp;
      try {
        ours = parsePlainPattern(pattern);
      } catch {
        continue;
      }
      plain++;
      const full = parsePattern(pattern);
      expect(
        texts.filter((text) => ours.test(text) !== full.test(text)),
        pattern,
      ).toEqual([]);
    }
    expect(plain).toBeGreaterThan(1000);
  });
});

it('has every builder of core, and makes rules that core takes', async () => {
  expect(Object.keys(core.Rule).filter((name) => typeof Rule[name] !== 'function')).toEqual([]);
  const value = [Rule.int(), Rule.digitsBetween(2, 3), Rule.requiredWith('other')];
  for (const make of [compile, core.compile])
    expect(make({ value }).validateSync({ value: 5 }).errors?.issues).toMatchObject([
      { rule: 'digits_between' },
    ]);
  expect(() => compile({ value: Rule['mni'](1) })).toThrow('unknown rule "mni"');
  expect(await Rule).toBe(Rule);
});

it('speaks English, unless it is given messages', () => {
  const schema = compile({ name: 'required' }, { messages: { pt: { required: 'Falta :attribute.' } } });
  expect(schema.validateSync({}, { locale: 'es' }).errors?.first()).toBe('The name field needs a value.');
  expect(schema.validateSync({}, { locale: 'pt' }).errors?.first()).toBe('Falta name.');
});

it('takes custom rules beside families, as core does', () => {
  const odd = core.defineRule({ name: 'odd', passes: (value) => Number(value) % 2 === 1, message: 'No.' });
  for (const make of [compile, core.compile]) {
    const { errors } = make({ a: 'odd', b: 'date' }, { rules: [dates, odd] }).validateSync({ a: 2, b: 'x' });
    expect(errors?.issues.map(({ rule }) => rule)).toEqual(['odd', 'date']);
  }
});

it('refuses a wrong option of a family, and what is no rule set', () => {
  expect(() => compile({}, { rules: [dates], timezone: 'Lisbon' })).toThrow('is no time zone');
  expect(() => compile(class Dto {} as never)).toThrow('not a class');
  expect(() => compile(undefined as never)).toThrow('not undefined');
});

it('has the generated names and builders of every rule (npm run docs:rules)', async () => {
  for (const [file, source] of await generatedSources()) expect(readFileSync(file, 'utf8')).toBe(source);
});
