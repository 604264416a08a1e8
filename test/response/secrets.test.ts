import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { Rule, serializer } from '../../lib/core.js';
import { DIALECTS, mapSchemas } from '../../lib/json-schema/dialect.js';
import { Models } from '../../lib/json-schema/models.js';
import { ResponseWriter } from '../../lib/response/schema-writer.js';
import { Engine } from '../../lib/validator/engine.js';
import { acceptor } from '../json-schema/ajv.js';
import { seeded } from '../seed.js';
import { planted, SECRET } from './planted.js';

it('sends just what the rules name, with a secret planted at every depth', () => {
  fc.assert(
    fc.property(planted, ({ set, value, sent }) => {
      const send = serializer(set);
      // The second time, generated code has taken over.
      for (const data of [send(value), send(value)]) expect(data).toStrictEqual(sent);
    }),
    { seed: seeded(22), numRuns: 600 },
  );
});

it('sends the same where code generation is forbidden', async () => {
  vi.resetModules();
  const core = await import('../../lib/core.js');
  const refuse = vi.fn(() => {
    throw new EvalError('Code generation from strings disallowed for this context');
  });
  vi.stubGlobal('Function', new Proxy(Function, { construct: refuse }));
  try {
    for (const { set, value, sent } of fc.sample(planted, { seed: seeded(23), numRuns: 150 })) {
      const send = core.serializer(set);
      for (const data of [send(value), send(value)]) expect(data).toStrictEqual(sent);
    }
  } finally {
    vi.unstubAllGlobals();
    vi.resetModules();
  }
  expect(refuse).toHaveBeenCalledOnce();
});

it('sends what its JSON Schema describes', () => {
  const dialect = DIALECTS['draft-2020-12'];
  for (const { set, sent } of fc.sample(planted, { seed: seeded(24), numRuns: 60 })) {
    const writer = new ResponseWriter({ dialect, io: 'output', unknown: 'strip', models: new Models('') });
    const accepts = acceptor(mapSchemas(writer.write(new Engine().compile(set).plan), dialect.rewrite));
    expect([accepts(sent), accepts({ ...sent, [SECRET]: 1 })], JSON.stringify(sent)).toEqual([true, false]);
  }
});

it('keeps a secret out of the data and out of the error, whatever the value', () => {
  const rule = fc.constantFrom(
    ...'required nullable string integer bigint decimal:2 boolean date object_id json in:a array:a,b exclude'.split(
      ' ',
    ),
    Rule.shape({ a: 'string' }),
    Rule.each('required'),
    Rule.variant('a', { a: { b: 'required' } }),
  );
  const path = fc.constantFrom('a', 'b', 'a.a', 'a.0', 'a.b.a', 'b.a');
  const set = fc.dictionary(path, fc.array(rule, { maxLength: 2 }), { noNullPrototype: true });
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('a', 1, null, undefined, 1n, new Date(0)),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.record({ a: tie('value'), b: tie('value'), other: fc.constant({ [SECRET]: SECRET }) }),
    ),
  }));
  let fitting = 0;
  fc.assert(
    fc.property(set, value, value, (rules, a, b) => {
      let text: string;
      try {
        text = JSON.stringify(serializer(rules)({ a, b, other: SECRET }));
        fitting++;
      } catch (error) {
        expect((text = error.message)).toMatch(/^The value cannot be sent/);
      }
      expect(text).not.toContain(SECRET);
    }),
    { seed: seeded(25), numRuns: 2000 },
  );
  expect(fitting).toBeGreaterThan(200);
});
