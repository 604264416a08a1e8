import { describe, expect, it, vi } from 'vitest';
import { compile, partial, Rule, RuleDefinitionError, rules, serializer } from '../../lib/core.js';
import { isoText } from '../../lib/response/iso-text.js';

/** The first object of a class takes the walk and the second takes generated code, so each value is sent twice. */
function send(set, value, options?) {
  const toJson = serializer(set, options);
  const [first, second] = [0, 1].map(() => {
    try {
      return { sent: toJson(value) };
    } catch (error) {
      return { error };
    }
  });
  expect(second).toStrictEqual(first);
  if (first.error) throw first.error;
  return first.sent;
}

const one = (field, value, options?) => send({ v: field }, { v: value }, options).v;

/** Stands for the number objects of decimal.js and its kin. */
class Decimal {
  constructor(private readonly text: string) {}
  toFixed() {
    return this.text;
  }
  toString() {
    return this.text;
  }
}

const MOMENT = new Date('2026-07-04T05:06:07.008Z');

describe('values', () => {
  it.each([
    ['required|string', '', ''],
    ['trim|to_lower|nullable|string|max:1|email', ' Kim ', ' Kim '],
    ['nullable|string', '', ''],
    ['required|integer|min:1', 0, 0],
    ['required|array', [], []],
    ['required|object', {}, {}],
    ['required|nullable|string', null, null],
    ['present|nullable|string', null, null],
    ['string', null, undefined],
    ['string|default:a', undefined, undefined],
    ['sometimes|required|string', undefined, undefined],
    ['required_if:w,1|string', undefined, undefined],
    ['integer', 7n, 7],
    ['integer', '42', 42],
    ['integer', '42.00', 42],
    ['integer', -0, 0],
    ['numeric', '0.10', 0.1],
    ['numeric', new Decimal('1.5e-7'), 1.5e-7],
    ['numeric|decimal:2', '9.90', 9.9],
    ['bigint', 9007199254740993n, '9007199254740993'],
    ['bigint', 7, '7'],
    ['bigint', new Decimal('1e+21'), '1000000000000000000000'],
    ['decimal:2', 9.9, '9.90'],
    ['decimal:2', 9n, '9.00'],
    ['decimal:2', '1.239', '1.239'],
    ['decimal:0,2', 5, '5'],
    ['decimal:1,4', -5e-7, '-0.0000005'],
    ['decimal:2', new Decimal('1.2345E+3'), '1234.50'],
    ['decimal:2', new Decimal('0E-2'), '0.00'],
    ['date', MOMENT, '2026-07-04T05:06:07.008Z'],
    ['date', '2026-07-04', '2026-07-04'],
    ['iso_datetime', MOMENT, '2026-07-04T05:06:07.008Z'],
    ['date|date_format:d/m/Y,Y', MOMENT, '04/07/2026'],
    ['date_format:Y-m-d', '2026-07-04', '2026-07-04'],
    ['in:a,b', 'a', 'a'],
    ['integer|in:1,2', '2', 2],
    [Rule.in([1, 2]), 2n, 2],
    [Rule.in([1n]), 1n, '1'],
    ['array|in:a,b', new Set(['b']), ['b']],
    ['required', false, false],
    [Rule.in([true]), true, true],
    ['split', ['a'], ['a']],
    ['date', '2026-07-04 05:06:07+00', '2026-07-04 05:06:07+00'],
    ['unique:users,email', 'a', 'a'],
    [['string', Rule.transform(() => 'changed'), (_value, fail) => fail()], 'a', 'a'],
    [['string', Rule.requiredIf(() => true)], undefined, undefined],
  ])('%s sends %s', (field, value, sent) => {
    expect(one(field, value)).toStrictEqual(sent);
  });

  it.each([
    ['required', undefined, 'required'],
    ['required|nullable', undefined, 'required'],
    ['present|string', null, 'present'],
    ['string', 7, 'string'],
    ['email', MOMENT, 'email'],
    ['integer', 1.5, 'integer'],
    ['integer', ' 1', 'integer'],
    ['integer', '', 'integer'],
    ['integer', 9007199254740993n, 'integer'],
    ['numeric', '0.12345678901234567891', 'numeric'],
    ['numeric', NaN, 'numeric'],
    ['bigint', 2 ** 60, 'bigint'],
    ['bigint', '1.5', 'bigint'],
    ['decimal:2', 'free', 'decimal'],
    ['decimal:2', Infinity, 'decimal'],
    ['boolean', 'true', 'boolean'],
    ['date', new Date(NaN), 'date'],
    ['date', 'soon', 'date'],
    ['date', 1, 'date'],
    ['date', '2026-99-99', 'date'],
    ['in:1,2', true, 'in'],
    ['object_id', { _bsontype: 'ObjectId' }, 'object_id'],
    ['in:a,b', 'c', 'in'],
    ['in:a,b', ['a'], 'in'],
    [Rule.enum({ A: 1 }), 2, 'enum'],
    [Rule.strictIn([1]), '1', 'strict_in'],
    ['array|in:a,b', ['a', 'c'], 'in'],
    ['array', 'ab', 'array'],
    ['array', { a: 1 }, 'array'],
    ['array', Buffer.from('a'), 'array'],
    ['object', [], 'object'],
    ['object', MOMENT, 'object'],
    [Rule.shape({ a: 'string' }), Promise.resolve({}), 'object'],
    [Rule.shape({ a: 'string' }), new Set(), 'object'],
    [Rule.shape({ a: 'string' }), 'text', 'object'],
  ])('%s refuses %s', (field, value, rule) => {
    expect(() => one(field, value)).toThrow(new RegExp(`"v" is .*, which does not fit "${rule}"`));
  });

  it.each(['required', 'json', 'max:3', 'required_array_keys:a'])('%s takes no object', (field) => {
    expect(() => one(field, { a: 1 })).toThrow('"v" is an object');
    expect(() => one(field, [{ a: 1 }])).toThrow('"v" is an object or a list');
  });

  it('sends no object in a list that only split implies', () => {
    expect(() => one('split', [{ a: 1 }])).toThrow('"v.0" is an object');
  });

  it('writes a date in its format, in the zone of the app', () => {
    const lisbon = { timezone: 'Europe/Lisbon' };
    expect(one('date_format:c', MOMENT, lisbon)).toBe('2026-07-04T06:06:07+01:00');
    expect(one('date_format:Y-m-d\\TH:i:s.v\\Z', MOMENT, lisbon)).toBe(MOMENT.toISOString());
    expect(one('date_format:U', MOMENT, lisbon)).toBe('1783141567');
    // The clocks go back at one, so half past one comes twice.
    expect(one('date_format:H:iP', new Date('2026-10-25T00:30Z'), lisbon)).toBe('01:30+01:00');
    expect(one('date_format:H:iP', new Date('2026-10-25T01:30Z'), lisbon)).toBe('01:30+00:00');
  });

  it.each(['r', 'c', 'l jS F Y g:ia', 'o-W-N', 'Y-m-d H:i:s.u e', 'Y-m-d H:i T', 'Y-m-d H:ip', 'y.n.j'])(
    'writes %s as a request must',
    (format) => {
      for (const timezone of ['UTC', 'Asia/Kolkata', 'America/St_Johns']) {
        const v = one(`date_format:"${format}"`, MOMENT, { timezone });
        expect(compile({ v: `date_format:"${format}"` }).validateSync({ v }).valid, v).toBe(true);
      }
    },
  );

  it('writes ISO text as a Date does', () => {
    const times = [-1, 0, 951_782_400_000, 4_107_542_399_999, 253_402_300_799_999, 253_402_300_800_000];
    for (let time = 0; time < 253e12; time += 9_876_543_211) times.push(time);
    expect(times.filter((time) => isoText(time) !== new Date(time).toISOString())).toEqual([]);
  });
});

describe('keys', () => {
  it('reads getters and inherited properties, each once, and sends keys in the order of the rules', () => {
    const name = vi.fn(() => 'Kim');
    class Base {
      get name() {
        return name();
      }
    }
    class User extends Base {
      id = 1;
      passwordHash = 'secret';
    }
    const sent = send({ name: 'string', bio: 'string', id: 'required|integer' }, new User());
    expect(JSON.stringify(sent)).toBe('{"name":"Kim","id":1}');
    expect(name).toHaveBeenCalledTimes(2);
  });

  it.each(['exclude', 'prohibited', 'missing', 'required|string|exclude'])('never sends one with %s', (v) => {
    expect(send({ v, '*': 'string' }, { v: 'secret', w: 'a' })).toEqual({ w: 'a' });
    expect(send({ o: 'object', 'o.v': v }, { o: { v: 'secret', w: 'secret' } })).toEqual({ o: {} });
    expect(send({ 'l.*': v }, { l: ['secret'] })).toEqual({ l: [] });
    expect(send(partial({ v }), { v: 'secret' })).toEqual({});
  });

  it('sends only the keys that array:a,b or Rule.keys() list', () => {
    const value = { a: 1, b: null, c: 'secret' };
    for (const field of ['array:a,b', 'array_keys:a,b', ['object', Rule.keys('in:a,b')]])
      expect(one(field, value)).toEqual({ a: 1, b: null });
    expect(send({ v: 'array:a', 'v.*': 'bigint' }, { v: value })).toEqual({ v: { a: '1' } });
    expect(() => one('array:a', { a: { c: 'secret' } })).toThrow('"v.a" is an object');
  });

  it('sends a bare object or array whole, as JSON.stringify would', () => {
    const value = {
      at: MOMENT,
      no: undefined,
      list: [NaN, () => 1, { toJSON: () => 'own' }],
      bytes: Buffer.from('a'),
    };
    expect(one('object', value)).toStrictEqual(JSON.parse(JSON.stringify(value)));
    expect(one('array', new Set([value]))).toStrictEqual(JSON.parse(JSON.stringify([value])));
    expect(() => one('object', { deep: [1n] })).toThrow('"v.deep.0" is a bigint');
  });

  it('walks the entries of an object or a Map under *', () => {
    const prices = ['object', Rule.each('decimal:2')];
    expect(one(prices, { EUR: 1, USD: null })).toEqual({ EUR: '1.00' });
    expect(one(prices, new Map([['EUR', 1]]))).toEqual({ EUR: '1.00' });
  });

  it('treats the keys that every object has as data', () => {
    expect(send({ constructor: 'string', toString: 'string' }, {})).toEqual({});
    const sent = one(['object', Rule.each('object')], JSON.parse('{"__proto__":{"a":1}}'));
    expect(JSON.stringify(sent)).toBe('{"__proto__":{"a":1}}');
    expect(send({ 'a"+(()=>{throw 1})()+"': 'string' }, {})).toEqual({});
  });

  it('asks toJSON() only for what the object itself lacks, and strips that too', () => {
    class Money {
      #amount = 5;
      toJSON() {
        return { amount: this.#amount, secret: 'secret' };
      }
    }
    expect(send({ amount: 'integer' }, new Money())).toStrictEqual({ amount: 5 });
    const toJSON = vi.fn();
    expect(send({ id: 'required|integer', bio: 'string' }, { id: 1, toJSON })).toStrictEqual({ id: 1 });
    expect(toJSON).not.toHaveBeenCalled();
  });

  it('takes a page that can be iterated or turned for an object', () => {
    const page = { total: 1, next() {} };
    for (const value of [page, { total: 1, [Symbol.iterator]: () => [].values() }])
      expect(send({ total: 'integer' }, value)).toEqual({ total: 1 });
  });

  it('needs the parent of a required field, unless it is a shape or may be null', () => {
    expect(() => send({ 'team.id': 'required' }, {})).toThrow('"team" is absent');
    expect(send({ team: 'nullable', 'team.id': 'required' }, { team: null })).toEqual({ team: null });
    expect(send({ team: Rule.shape({ id: 'required' }) }, { team: null })).toEqual({});
  });

  it('moves no item of a list', () => {
    expect(send({ '*': 'nullable|string' }, ['a', null, undefined])).toEqual(['a', null, null]);
    expect(() => send({ '*': 'string' }, ['a', null])).toThrow('"1" has no value');
    expect(send({ 'p.0': 'required|numeric', 'p.1': 'numeric' }, { p: [1, '2', 'secret'] })).toEqual({
      p: [1, 2],
    });
    expect(() => send({ 'p.1': 'required' }, { p: [1] })).toThrow('"p.1" is absent');
  });

  it('reads a generator once, and still names the path', () => {
    function* rows() {
      yield* [{ id: 1 }, { id: 2 }, { id: 'secret' }];
    }
    expect(() => serializer({ '*.id': 'integer' })(rows())).toThrow(
      'The value cannot be sent: "2.id" is text, which does not fit "integer".',
    );
  });

  it('sends the fields of the option that a tag names', () => {
    const payment = Rule.variant('type', { card: { last4: 'required|string' }, cash: {} });
    expect(one(payment, { type: 'cash', last4: 'secret' })).toEqual({ type: 'cash' });
    expect(one(['array', payment], [{ type: 'card', last4: '1', cvc: 2 }])).toEqual([
      { type: 'card', last4: '1' },
    ]);
    expect(() => one(payment, { type: 'gift' })).toThrow('"v.type" is text, which does not fit "in"');
    expect(() => one(payment, {})).toThrow('"v.type" is absent');
  });

  it('follows a set that holds itself, and stops at a value that does', () => {
    const node = rules({ id: 'required|integer', next: Rule.shape(() => node), 'next.note': 'string' });
    const tree = rules({ id: 'required|integer', kids: ['array', Rule.shape(() => tree)] });
    expect(
      send(node, { id: 1, note: 'secret', next: { id: 2, next: { id: 3, note: 'n', secret: 1 } } }),
    ).toEqual({
      id: 1,
      next: { id: 2, next: { id: 3, note: 'n' } },
    });
    expect(send(tree, { id: 1, kids: [{ id: 2, kids: [{ id: 3, secret: 1 }] }] })).toEqual({
      id: 1,
      kids: [{ id: 2, kids: [{ id: 3 }] }],
    });
    const loop = { id: 1, kids: [] };
    loop.kids.push(loop, loop);
    expect(() => send(tree, loop)).toThrow('probably holds itself');
    expect(() => one('object', loop)).toThrow('probably holds itself');
  });

  it("lets a getter's own error through", () => {
    const error = new RangeError('not loaded');
    const row = {
      get id() {
        throw error;
      },
    };
    expect(() => send({ 'row.id': 'integer' }, { row })).toThrow(error);
  });
});

it.each([
  'exclude_if:w,1',
  'exclude_without:w',
  'prohibited_unless:w,1',
  'prohibits:w',
  'missing_with:w',
  Rule.excludeIf(() => true),
  Rule.prohibitedIf(() => true),
  Rule.when(() => true, 'required'),
  [Rule.requiredIf(() => true), Rule.forEach(() => 'string')],
  Rule.anyOf(['string', 'integer']),
])('refuses the conditional %s before any value is sent', (v) => {
  const tagged = Rule.variant('type', { a: { v } });
  for (const set of [{ v }, partial({ v }), { 'l.*': Rule.shape({ v }) }, { tagged }]) {
    expect(() => serializer(set)).toThrow(RuleDefinitionError);
    expect(() => serializer(set)).toThrow(/Field "(.*\.)?v": .* cannot be used in a response/);
  }
});
