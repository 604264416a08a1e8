import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { builtInRules } from '../../lib/rules/index.js';
import { rulesPage } from '../../scripts/rules-page.js';
import { bothWays, outcome, outcomeOf, services } from '../validator/helpers.js';
import { seeded } from '../seed.js';

const call = { user: {} };
const MEGABYTE = 1_000_000;

// Each is one short piece repeated, so that a pattern which backtracks would never come back.
const hostile = [
  'a',
  '1',
  '0',
  ' ',
  'a.',
  'a@',
  'a-',
  '1.',
  '1 ',
  ':',
  '/',
  '"',
  '\\',
  '(',
  '[',
  'é',
  '😀',
  '%2',
  '=',
].flatMap((piece) => {
  const body = piece.repeat(MEGABYTE / piece.length);
  return [body + '\u0001', `a@${body}`, `http://${body}\u0001`, `1${body}1`];
});

it('docs/rules.md lists every rule as it is defined', () => {
  const page = readFileSync('docs/rules.md', 'utf8');
  expect(page).toBe(rulesPage());
  expect(builtInRules.filter(({ name }) => !page.includes(`\n| \`${name}\``))).toEqual([]);
});

describe.each(builtInRules.map((rule) => [rule.name, rule.doc!] as const))('%s', (name, doc) => {
  const rules = { value: doc.example };

  it('does what its example says', async () => {
    expect(await outcome(rules, { ...doc.with, value: doc.passes }, services, call)).toHaveProperty('data');
    if (!('fails' in doc)) return;
    const { failed } = await outcome(rules, { ...doc.with, value: doc.fails }, services, call);
    expect(failed).toContain(`value:${name}`);
  });

  it('gives any JSON a verdict, and every failure a whole message', async () => {
    const [schema, interpreted] = bothWays(rules, services);
    const others = Object.fromEntries(
      ['value', ...Object.keys(doc.with ?? {})].map((key) => [key, fc.jsonValue({ maxDepth: 2 })]),
    );
    const property = fc.asyncProperty(fc.record(others, { requiredKeys: [] }), async (fields) => {
      const input = { ...fields };
      const result = await schema.validate(input, call);
      expect(outcomeOf(await interpreted.validate(input, call))).toStrictEqual(outcomeOf(result));
      for (const { message } of result.errors?.issues ?? [])
        expect(message).toMatch(/^[A-Z](?!.* :[a-z]).*\.$/);
    });
    await fc.assert(property, { seed: seeded(13), numRuns: 150 });
  });

  it('comes back from a megabyte of hostile text', async () => {
    const [schema] = bothWays(rules, services);
    for (const value of hostile) {
      expect(await schema.validate({ ...doc.with, value }, call)).toHaveProperty('valid');
    }
  });
});
