import { Schema, Types } from 'mongoose';
import { describe, expect, it } from 'vitest';
import { compile, Rule, RuleDefinitionError } from '../../lib/core.js';
import { assertDatabase } from '../../lib/database/assert-database.js';
import { MongooseDatabase } from '../../lib/mongoose.js';
import { open } from './server.js';

const [KIM, NOOR, SHOP, NOBODY] = Array.from({ length: 4 }, () => new Types.ObjectId());
const UUID = '7c9e6679-7425-40de-944b-e07fc1f90ae7';

describe.each([{}, { strictQuery: true, sanitizeFilter: true }])('with the options %j', async (settings) => {
  const { connection, database, model, failing, passing } = await open(settings);
  const schema = new Schema({
    email: { type: String, lowercase: true, trim: true, unique: true },
    token: { type: String, set: (text: string) => `#${text}` },
    n: { type: Number, alias: 'number' },
    active: Boolean,
    born: Date,
    uuid: Schema.Types.UUID,
    price: Schema.Types.Decimal128,
    big: BigInt,
    shop: Schema.Types.ObjectId,
    tags: [String],
    profile: { handle: String },
    cards: [{ code: String }],
    extra: Schema.Types.Mixed,
    deletedAt: Date,
  });
  const User = await model('User', schema, [
    {
      _id: KIM,
      email: 'kim@example.com',
      token: 'a',
      n: 1,
      active: true,
      born: '2001-05-01',
      uuid: UUID,
      price: '9.50',
      big: 2n ** 60n,
      shop: SHOP,
      tags: ['tea', 'jam'],
      profile: { handle: 'kim' },
      cards: [{ code: 'A' }, { code: 'B' }],
      extra: { plan: 5 },
    },
    { _id: NOOR, email: 'noor@example.com', n: 16, deletedAt: new Date() },
  ]);

  it.each([
    ['email', ['kim@example.com', ' KIM@example.com'], ['kim', 5, 'kim@example.com\0']],
    ['token', ['a'], ['#a', 'b']],
    [
      'id',
      [`${KIM}`, `${NOOR}`.toUpperCase(), KIM],
      [`${NOBODY}`, 'x', 'twelve bytes', 5, { _id: `${KIM}` }],
    ],
    ['number', [1, '1', '1.0', 16], [2, true, '1abc', '0x10']],
    ['active', [true, 'true', 1], [false, 'maybe']],
    ['born', ['2001-05-01', new Date('2001-05-01')], ['2001-05-02', 'room 5', true]],
    ['uuid', [UUID, UUID.toUpperCase()], [UUID.replace('7c', '8c'), 'x']],
    ['price', ['9.50', '9.5', 9.5], ['9.51', 'x']],
    [
      'big',
      [`${2n ** 60n}`, 2n ** 60n],
      [`${2n ** 60n + 1n}`, 2n ** 64n + 2n ** 60n, `${2n ** 64n + 2n ** 60n}`],
    ],
    ['tags', ['tea', 'jam'], ['pie']],
    ['profile.handle', ['kim'], ['Kim']],
    ['cards.code', ['A', 'B'], ['C']],
    ['extra.plan', [5], ['5', 6]],
  ])('finds a value of %s as it would be written', async (path, held, others) => {
    expect(await passing(`exists:users,${path}`, [...others, ...held])).toEqual(held);
    expect(await passing(`unique:users,${path}`, [...others, ...held])).toEqual(others);
  });

  it.each(['email', '_id', 'tags', 'extra', 'extra.plan'])(
    'takes no object for an operator on %s',
    async (path) => {
      const sent = [
        { $ne: null },
        { $gt: '' },
        { $regex: '.' },
        ['kim@example.com'],
        /./,
        { _bsontype: 'ObjectId' },
        '$email',
      ];
      expect(await passing(`exists:User,${path}`, sent)).toEqual([]);
      const rule = Rule.exists(User, 'n').whereField(path, 'other');
      for (const other of sent) expect(await failing({ n: rule }, { n: 1, other })).toEqual(['n']);
    },
  );

  it('knows a model by its name, its collection, itself and its class', async () => {
    for (const table of ['User', 'users', User, class User {}])
      expect(await failing({ email: Rule.unique(table) }, { email: 'kim@example.com' })).toEqual(['email']);
    expect(await failing({ ids: 'array', 'ids.*': Rule.exists(User) }, { ids: [`${KIM}`, 'x'] })).toEqual([
      'ids.1',
    ]);
  });

  it.each([
    [(rule) => rule.where('shop', SHOP), [1]],
    [(rule) => rule.where('shop', `${SHOP}`), [1]],
    [(rule) => rule.where('shop', () => new Types.ObjectId(SHOP)), [1]],
    [(rule) => rule.where('shop', new User({ _id: SHOP })), [1]],
    [(rule) => rule.where('shop', 'no id'), []],
    [(rule) => rule.whereIn('_id', [NOOR, NOBODY, 'x']), [16]],
    [(rule) => rule.whereIn('_id', []), []],
    [(rule) => rule.whereNot('shop', NOBODY), [1]],
    [(rule) => rule.whereNull('shop'), [16]],
    [(rule) => rule.whereNotNull('shop'), [1]],
    [(rule) => rule.where('tags', 'jam'), [1]],
    [(rule) => rule.withoutTrashed(), [1]],
    [(rule) => rule.ignore(KIM), [16]],
    [(rule) => rule.ignore(`${KIM}`), [16]],
    [(rule) => rule.ignore(new User({ _id: KIM })), [16]],
    [(rule) => rule.ignore({ _id: KIM }), [16]],
    [(rule) => rule.ignore({ id: `${KIM}` }), [16]],
    [(rule) => rule.ignore(SHOP, 'shop'), [16]],
    [(rule) => rule.ignore('no id'), [1, 16]],
  ])('counts only the documents of %s', async (narrow, found) => {
    expect(await passing(narrow(Rule.exists(User, 'n')), [1, 16, 3])).toEqual(found);
  });

  it('gives each row its own conditions', async () => {
    const rows = [KIM, NOOR, 'x', undefined].map((id) => ({ id: id && `${id}`, email: 'kim@example.com' }));
    const rules = { 'rows.*.email': 'unique:users,email,[rows.*.id]' };
    expect(await failing(rules, { rows })).toEqual(['rows.1.email', 'rows.2.email', 'rows.3.email']);
  });

  it.each([
    [Rule.unique('users', 'emial'), /"value".*User has no path "emial". Did you mean "email"/],
    [Rule.unique('users', 'email').where('shopId', 1), /no path "shopId"/],
    [Rule.unique('users', 'profile'), /no path "profile"/],
    [Rule.unique('users', 'cards'), /holds objects/],
    [Rule.unique('users', 'constructor'), /no path/],
    [Rule.exists('users', 'email').withTrashed(), /hooks/],
    [Rule.unique(class Order {}), /Order is no model/],
    [
      Rule.unique(connection.useDb('other').model('User', new Schema({}, { autoCreate: false }))),
      /another connection/,
    ],
  ])('refuses a wrong name when it is compiled (%#)', (value, message) => {
    expect(() => compile({ value }, { database })).toThrow(message);
  });

  it.each([
    Rule.unique('users', 'email').where('shop', 'no id'),
    Rule.exists('users', 'email').where('shop', { $ne: null }),
    Rule.exists('users', 'email').where('email', /./),
    Rule.unique('users', 'email').ignore({ name: 'Kim' }),
    Rule.unique('userz', 'email'),
  ])('gives no verdict on a question that it cannot ask (%#)', async (value) => {
    await expect(failing({ value }, { value: 'kim@example.com' })).rejects.toThrow(RuleDefinitionError);
  });

  it('looks in a collection that has no model', async () => {
    await connection.collection('legacy').insertMany([{ _id: KIM, code: 7 }, { _id: `${NOOR}` as never }]);
    expect(await passing('exists:legacy,id', [`${KIM}`, `${NOOR}`, `${NOBODY}`, { $ne: 1 }])).toEqual([
      `${KIM}`,
      `${NOOR}`,
    ]);
    expect(await passing('unique:legacy,code', [7, 8])).toEqual([8]);
  });

  it('takes a model whose collection is not made yet for empty', async () => {
    connection.model('Draft', new Schema({ slug: String }, { autoCreate: false }));
    expect(await passing('unique:drafts,slug', ['a', 'b'])).toEqual(['a', 'b']);
  });

  it('says what to pass', () => {
    for (const given of [connection, User])
      expect(() => assertDatabase(given)).toThrow(/new MongooseDatabase/);
    const old = Object.create(connection, { base: { value: { version: '6.13.0' } } });
    expect(() => new MongooseDatabase(old)).toThrow(/6\.13\.0/);
    expect(() => new MongooseDatabase(User as never)).toThrow(/needs a Mongoose connection/);
  });
});
