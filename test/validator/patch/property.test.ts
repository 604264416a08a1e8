import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compile, partial } from '../../../lib/core.js';
import { seeded } from '../../seed.js';

type Fields = Record<string, unknown>;

const NUMBERS = ['a', 'b', 'c', 'box.x', 'box.y'];
const named = fc.constantFrom(...NUMBERS);
const prefixed = (names: string[], params: fc.Arbitrary<string>) =>
  fc.tuple(fc.constantFrom(...names), params).map((pieces) => pieces.join(':'));
const two = fc.uniqueArray(named, { minLength: 2, maxLength: 2 }).map(String);

const across = fc.oneof(
  prefixed(
    ['lt', 'lte', 'gt', 'gte', 'same', 'different', 'required_if_accepted', 'required_if_declined'],
    named,
  ),
  prefixed(['required_with', 'required_with_all', 'required_without', 'required_without_all'], two),
  prefixed(['present_with', 'present_with_all', 'exactly_one_of', 'at_least_one_of', 'at_most_one_of'], two),
  prefixed(
    ['required_if', 'required_unless', 'present_if', 'present_unless', 'accepted_if', 'declined_if'],
    fc.tuple(named, fc.constantFrom('0', '1', 'null')).map(String),
  ),
  named.map((name) => `required_when:${name},>,1`),
  fc.constantFrom('in_array:list.*.n', 'lte:list.*.n'),
);
const presence = fc.constantFrom(
  '',
  '',
  'nullable|',
  'nullable|',
  'required|',
  'sometimes|',
  'present|nullable|',
);
const fieldRules = fc
  .tuple(presence, fc.option(across, { freq: 2, nil: 'bail' }))
  .map(([first, last]) => `${first}integer|${last}`);

const ruleSets = fc.record({
  ...Object.fromEntries([...NUMBERS, 'list.*.n'].map((path) => [path, fieldRules])),
  list: fc.constantFrom('array', 'nullable|array'),
  box: fc.constantFrom('object', 'nullable|object'),
  // No rule names this one, since what is excluded is in the input of a create but not in its record. And any
  // stored value fits its type, which a PATCH does not check.
  extra: fc
    .tuple(
      prefixed(
        ['exclude_if', 'exclude_unless'],
        named.map((name) => `${name},1`),
      ),
      fieldRules,
    )
    .map((pieces) => `nullable|${pieces.join('|')}`),
  from: fc.constantFrom('date', 'nullable|date', 'date|before_or_equal:until'),
  until: fc.constantFrom('date', 'required|date|after:from', 'nullable|date|after_or_equal:from'),
});

function inputs(odd: unknown[]) {
  const number = fc.oneof(
    { weight: 5, arbitrary: fc.nat(3) },
    { weight: 1, arbitrary: fc.constantFrom(...odd) },
  );
  const day = fc.constantFrom('2026-01-01', '2026-01-02', '2026-01-03', ...odd);
  const some = (fields: Record<string, fc.Arbitrary<unknown>>) => fc.record(fields, { requiredKeys: [] });
  return some({
    a: number,
    b: number,
    c: number,
    extra: number,
    box: fc.option(some({ x: number, y: number })),
    list: fc.oneof(fc.array(some({ n: number }), { maxLength: 2 }), fc.constantFrom([], ...odd)),
    from: day,
    until: day,
  });
}

/** What a handler does with the output of a PATCH. */
function saved(stored: Fields, changes: Fields): Fields {
  const box = changes.box ? { box: { ...(stored.box as Fields), ...changes.box } } : {};
  return { ...stored, ...changes, ...box };
}

function blanksOf(fields: Fields): Fields {
  const blanks = Object.fromEntries(Object.entries(fields).filter(([, value]) => value === ''));
  return fields.box ? { ...blanks, box: blanksOf(fields.box as Fields) } : blanks;
}

it('keeps a valid record valid under every patch that it accepts', () => {
  const records = fc.sample(inputs([null]), { seed: seeded(24), numRuns: 300 });
  const counts = { accepted: 0, refusedForStored: 0 };
  const patches = fc.array(fc.tuple(inputs([null, '']), fc.nat(255)), { minLength: 12, maxLength: 12 });
  const property = fc.property(ruleSets, patches, (rules, tried) => {
    const [whole, patch] = [compile(rules as never), compile(partial(rules as never))];
    const valid = records.filter((record) => whole.validateSync(record).valid).slice(0, 6);
    for (const stored of valid) {
      for (const [fields, mask] of tried) {
        const input = Object.fromEntries(Object.entries(fields).filter((_, at) => (mask >> at) & 1));
        const result = patch.validateSync(input, { stored });
        if (!result.valid) {
          if (patch.validateSync(input).valid) counts.refusedForStored++;
          continue;
        }
        counts.accepted++;
        // Dropped blank text still meets `present`, as it does on a create. It replaces no stored value.
        const changes = {
          ...(result.data as Fields),
          ...(Array.isArray(input.list) && { list: input.list }),
        };
        const before = changes.box ? { ...stored, box: stored.box ?? {} } : stored;
        const after = whole.validateSync(saved(saved(blanksOf(input), before), changes));
        if (!after.valid) throw new Error(JSON.stringify({ rules, stored, input, errors: after.errors }));
      }
    }
  });
  fc.assert(property, { seed: seeded(24), numRuns: Number(process.env.RUNS ?? 200), endOnFailure: true });
  expect(counts.accepted).toBeGreaterThan(1000);
  expect(counts.refusedForStored).toBeGreaterThan(100);
});

it('accepts every patch whose result is valid', () => {
  const records = fc.sample(inputs([null]), { seed: seeded(25), numRuns: 300 });
  let count = 0;
  const property = fc.property(ruleSets, (rules) => {
    const [whole, patch] = [compile(rules as never), compile(partial(rules as never))];
    const valid = records.filter((record) => whole.validateSync(record).valid).slice(0, 8);
    for (const stored of valid) {
      for (const { extra: _, ...input } of valid) {
        if (!whole.validateSync(saved(stored, input)).valid) continue;
        count++;
        const { errors } = patch.validateSync(input, { stored });
        if (errors) throw new Error(JSON.stringify({ rules, stored, input, errors }));
      }
    }
  });
  fc.assert(property, { seed: seeded(25), numRuns: Number(process.env.RUNS ?? 200), endOnFailure: true });
  expect(count).toBeGreaterThan(1000);
});
