import { describe, expect, it, vi } from 'vitest';
import { compile, merge, partial, pick, Rule, RuleDefinitionError, rules } from '../../lib/core.js';
import { Rules } from '../../lib/dto/rules-decorator.js';
import { outcome } from './helpers.js';

const address = rules({ city: 'required|string', zip: 'required_with:city|string' });
const porto = { city: 'Porto', zip: '4000' };
const block = Rule.variant('type', {
  text: { body: 'required|string' },
  image: { name: 'required|string', width: 'required|integer' },
});

class Point {
  @Rules('required|integer') x;
}

describe('Rule.shape', () => {
  const order = { billing: ['required', Rule.shape(address)], shipping: ['nullable', Rule.shape(address)] };

  it.each([
    [{ billing: { ...porto, junk: 1 } }, { data: { billing: porto } }],
    [{ billing: porto, shipping: null }, { data: { billing: porto, shipping: null } }],
    [{}, { failed: ['billing:required'] }],
    [
      { billing: 'x', shipping: [1] },
      { failed: ['billing:object', 'shipping:object', 'shipping.city:required'] },
    ],
    [{ billing: porto, shipping: { city: 'Faro' } }, { failed: ['shipping.zip:required_with'] }],
  ])('%j', async (input, wanted) => expect(await outcome(order, input)).toEqual(wanted));

  it('takes a DTO wherever it takes a rule set', async () => {
    const set = {
      a: Rule.shape(Point),
      b: Rule.each(Point),
      c: Rule.variant('kind', { point: Point }),
      d: Rule.anyOf(['string', Point]),
    };
    const { data } = await outcome(set, {
      a: { x: 1 },
      b: [{ x: 2 }],
      c: { kind: 'point', x: 3 },
      d: { x: '4' },
    });
    for (const point of [data.a, data.b[0], data.c, data.d]) expect(point).toBeInstanceOf(Point);
    expect(data).toEqual({ a: { x: 1 }, b: [{ x: 2 }], c: { kind: 'point', x: 3 }, d: { x: 4 } });
  });

  it('works in derived rule sets', async () => {
    expect(await outcome(partial(order), {})).toEqual({ data: {} });
    expect(await outcome(merge(pick(order, 'billing'), { block }), { billing: {}, block: {} })).toEqual({
      failed: ['billing:required', 'billing.city:required', 'block.type:required'],
    });
  });
});

describe('recursion', () => {
  const tree = {
    name: 'required|to_upper',
    same: 'same:name',
    left: Rule.shape(() => tree),
    right: Rule.shape(() => tree),
  };
  const grow = (depth) =>
    depth === 0 ? { name: 'a' } : { name: 'a', left: grow(depth - 1), right: grow(depth - 1) };
  const chain = (depth) =>
    Array.from({ length: depth }).reduce((left) => ({ name: 'a', left }), { name: 'a' });

  it('reports full paths, and names fields at their own level', async () => {
    const input = { name: 'a', left: { name: 'b', right: { name: 'c', same: 'C', left: { same: 'C' } } } };
    expect(await outcome(tree, input)).toEqual({
      failed: ['left.right.left.name:required', 'left.right.left.same:same'],
    });
  });

  it('takes more branches than a plan remembers', async () => {
    const { data } = await outcome(tree, grow(11));
    expect(JSON.stringify(data)).toBe(JSON.stringify(grow(11)).replaceAll('"a"', '"A"'));
  });

  it.each([undefined, 1e6])('refuses deep input with limits.depth of %s', async (depth) => {
    const { errors } = compile(tree, { limits: { depth } }).validateSync(chain(20_000));
    expect(errors.issues.map(({ rule, params }) => [rule, params])).toEqual([
      ['limit', ['depth', depth ? '512' : '64']],
    ]);
  });

  it('tries a value once under options that hold each other, and refuses where it cannot', () => {
    const linkWith = (last) => {
      const next = Rule.shape(() => link);
      const link = {
        to: Rule.anyOf([
          { next, b: 'string' },
          { next, b: last },
        ]),
      };
      return compile(link);
    };
    const links = (length) => Array.from({ length }).reduce((next) => ({ to: { next, b: 1 } }), {});
    expect(linkWith('integer').validateSync(links(30)).data).toEqual(links(30));
    const transforming = linkWith(['integer', Rule.transform(Number)]);
    expect(transforming.validateSync(links(6)).valid).toBe(true);
    expect(transforming.validateSync(links(30)).errors.issues[0].rule).toBe('limit');
  });

  it('plans many variants that hold each other', async () => {
    const options = {};
    for (let count = 0; count < 12; count++)
      options[`op${count}`] = () => ({ n: 'integer', of: ['array', Rule.variant('op', options)] });
    const leaf = { op: 'op3', n: 'x' };
    expect(
      await outcome(Rule.variant('op', options), { op: 'op1', of: [{ op: 'op2', of: [leaf, {}] }] }),
    ).toEqual({
      failed: ['of.0.of.0.n:integer', 'of.0.of.1.op:required'],
    });
  });
});

describe('Rule.variant', () => {
  const page = { 'blocks.*': block };

  it('gives the tag and the fields of its option', async () => {
    const blocks = [
      { type: 'text', body: 'a', width: 1 },
      { type: 'image', name: 'b', width: '2' },
    ];
    expect(await outcome(page, { blocks })).toEqual({
      data: {
        blocks: [
          { type: 'text', body: 'a' },
          { type: 'image', name: 'b', width: 2 },
        ],
      },
    });
  });

  it.each([
    [{ type: 'image', name: 'a' }, 'blocks.0.width:required'],
    [{ body: 'a' }, 'blocks.0.type:required'],
    [null, 'blocks.0.type:required'],
    [{ type: 'constructor', body: 'a' }, 'blocks.0.type:in'],
    [{ type: ['text'] }, 'blocks.0.type:in'],
    [{ type: 'text', body: 'a', name: 'b' }, 'blocks.0.name:unknown'],
    [5, 'blocks.0:object'],
  ])('refuses %j', async (item, failure) => {
    expect(await outcome(page, { blocks: [item] }, { unknown: 'reject' })).toEqual({ failed: [failure] });
  });

  it('reads its tag by the rules written for it', async () => {
    const set = { block, 'block.type': 'to_lower|default:text' };
    expect(await outcome(set, { block: { type: 'TEXT', body: 'a' } })).toHaveProperty(
      'data.block.type',
      'text',
    );
    expect(await outcome(set, { block: {} })).toEqual({ failed: ['block.body:required'] });
    expect(await outcome(set, {})).toEqual({ data: {} });
  });
});

describe('Rule.each and Rule.keys', () => {
  const set = {
    tags: ['array|max:2', Rule.each('integer|distinct')],
    prices: [Rule.keys('to_upper|size:3'), Rule.each('decimal:2')],
  };

  it.each([
    [{ tags: ['1'], prices: { eur: '1.00' } }, { data: { tags: [1], prices: { EUR: '1.00' } } }],
    [{ tags: [1, 1] }, { failed: ['tags.0:distinct', 'tags.1:distinct'] }],
    [
      { prices: { euro: '1.00', '': '1.00', usd: '1' } },
      { failed: ['prices.euro:size', 'prices.:size', 'prices.usd:decimal'] },
    ],
    [{ prices: { eur: '1.00', EUR: '2.00' } }, { failed: ['prices.EUR:distinct'] }],
    [{ prices: ['1.00'] }, { failed: ['prices:object'] }],
  ])('%j', async (input, wanted) => expect(await outcome(set, input)).toEqual(wanted));
});

it('look-ups from all parts join one batch', async () => {
  const find = vi.fn(async ({ rows }) => rows.map(([id]) => id !== 'gone'));
  const known = 'exists:things,id';
  const node = { id: known, next: Rule.shape(() => node) };
  const schema = compile(
    {
      a: Rule.shape(node),
      b: [Rule.keys(known), Rule.each(known)],
      c: Rule.variant('type', { one: { id: known } }),
      d: Rule.anyOf([{ id: known }, { other: 'required' }]),
    },
    { database: { find } },
  );
  const input = {
    a: { id: 'a', next: { id: 'gone' } },
    b: { gone: 'b' },
    c: { type: 'one', id: 'c' },
    d: { id: 'gone', other: 1 },
  };
  expect(Object.keys((await schema.validate(input)).errors.toJSON())).toEqual(['a.next.id', 'b.gone']);
  expect(find).toHaveBeenCalledTimes(1);
  expect((await schema.validate({ d: input.d })).data).toEqual({ d: { other: 1 } });
  expect(() => compile({ c: Rule.variant('type', { one: { id: known } }) }).validateSync({})).toThrow(
    /async/,
  );
});

const endless = () => ({ next: Rule.shape(() => endless()) });

it.each([
  [Rule.variant('type', {}), /at least one/],
  [Rule.shape('string'), /rule set or a DTO/],
  [Rule.variant('type', { one: { id: 'integr' } }), /f\.id.*integer/],
  [Rule.each('integr'), /f\.\*.*integer/],
  [Rule.keys('array'), /rules for text/],
  [['list', Rule.keys('string')], /for an object/],
  [Rule.default(async () => 1), /at once/],
  ['parse_json|default:{', /breaks/],
  ['split:', /separator/],
  [Rule.shape(endless()), /without end/],
])('wrong definition %# names its field', (f, problem) => {
  expect(() => compile({ f })).toThrow(RuleDefinitionError);
  expect(() => compile({ f })).toThrow(/^Field "f/);
  expect(() => compile({ f })).toThrow(problem);
});
