import fc from 'fast-check';
import { Schema } from 'mongoose';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { Rule } from '../../lib/core.js';
import { seeded } from '../seed.js';
import { CASELESS, open } from './server.js';

const { connection, commands, count, model, failing, passing } = await open();

afterEach(() => vi.useRealTimers());

describe('a collation', () => {
  it('is that of the unique index', async () => {
    await model(
      'Handle',
      new Schema({ name: String }).index({ name: 1 }, { unique: true, collation: CASELESS }),
      [{ name: 'Kim' }, { name: 'Zoë' }],
    );
    const names = ['kim', 'KIM', 'Kim', 'ZOË', 'k\0im', 'zoe'];
    expect(await passing('unique:handles,name', names)).toEqual(['zoe']);
    expect(await passing('exists:handles,name', names)).toEqual(names.slice(0, 5));
  });

  it('is otherwise that of the schema or the collection', async () => {
    await model('City', new Schema({ name: String }, { collation: CASELESS }), [{ name: 'Faro' }]);
    await connection.createCollection('towns', { collation: CASELESS });
    await model('Town', new Schema({ name: String }), [{ name: 'Faro' }]);
    for (const table of ['City', 'Town'])
      expect(await passing(`exists:${table},name`, ['faro', 'Faro', 'Beja'])).toEqual(['faro', 'Faro']);
  });

  it.each([
    { locale: 'en', strength: 1 },
    { locale: 'tr', strength: 2 },
    { locale: 'de@collation=phonebook', strength: 1, caseLevel: true },
    { locale: 'en_US', strength: 2, numericOrdering: true, alternate: 'shifted' },
    { locale: 'fr_CA', strength: 2, alternate: 'shifted', maxVariable: 'space' },
  ])('gives a batch the verdicts of the server under %j', async (collation) => {
    const text = fc
      .string({ unit: fc.constantFrom(...'aAäiIıß01 -', 'ae', 'ss'), maxLength: 2 })
      .map((end) => `x${end}x`);
    const [stored, sent] = [1, 2].map((seed) => fc.sample(text, { seed: seeded(seed), numRuns: seed * 25 }));
    const Word = await model(
      `Word${collation.locale}`,
      new Schema({ text: String }).index({ text: 1 }, { unique: true, collation }),
    );
    await Word.insertMany(
      stored.map((text) => ({ text })),
      { ordered: false },
    ).catch(() => undefined);
    const free = await passing(Rule.unique(Word, 'text'), sent);
    for (const text of sent)
      expect([text, !(await Word.exists({ text }).collation(collation))]).toEqual([
        text,
        free.includes(text),
      ]);
    expect(free.length).toBeGreaterThan(0);
    expect(free.length).toBeLessThan(sent.length);
  });
});

describe('hooks and partial indexes', () => {
  const documents = [
    { email: 'here', deleted: false },
    { email: 'gone', deleted: true },
  ];
  const hiding = () =>
    new Schema({
      email: String,
      deleted: Boolean,
      password: String,
      boss: { type: Schema.Types.ObjectId, ref: 'Plain' },
    }).pre(/^find/, function () {
      this.where({ deleted: false }).select('-password').populate('boss').limit(1);
    });

  it.each([
    ['Plain', undefined, ['gone', 'new']],
    ['Whole', { unique: true }, ['new']],
    ['Part', { unique: true, partialFilterExpression: { deleted: false } }, ['gone', 'new']],
  ])('%s: exists sees what the app does, and unique what the index does', async (name, index, free) => {
    await model(name, index ? hiding().index({ email: 1 }, index) : hiding(), [
      ...documents,
      { email: 'too', deleted: false },
    ]);
    const emails = ['here', 'gone', 'new', 'too'];
    expect(await passing(`exists:${name},email`, emails)).toEqual(['here', 'too']);
    expect(await passing(`unique:${name},email`, emails)).toEqual(free);
    expect(await passing(Rule.unique(name, 'email').withTrashed(), emails)).toEqual(['new']);
  });

  it('lets a condition of the rule overrule the filter of an index', async () => {
    expect(await passing(Rule.unique('Part', 'email').where('deleted', true), ['here', 'gone'])).toEqual([
      'here',
    ]);
  });

  it('keeps its own question where a hook sets the same path', async () => {
    const schema = new Schema({ code: String }).pre('find', function () {
      this.where({ code: 'mine' });
    });
    await model('Own', schema, [{ code: 'mine' }, { code: 'theirs' }]);
    expect(await passing('exists:Own,code', ['mine', 'theirs', 'none'])).toEqual(['mine']);
  });
});

it('asks a discriminator for exists, and follows the index for unique', async () => {
  const Person = await model('Person', new Schema({ email: String }));
  await Person.collection.createIndex({ email: 1 }, { unique: true });
  const [Staff, Guest] = ['Staff', 'Guest'].map((name) =>
    Person.discriminator(name, new Schema({ badge: String }).index({ badge: 1 }, { unique: true, name })),
  );
  await Promise.all([Staff.init(), Guest.init()]);
  await Promise.all([Staff.create({ email: 's', badge: '1' }), Guest.create({ email: 'g', badge: '2' })]);
  expect(await passing('exists:Staff,email', ['s', 'g'])).toEqual(['s']);
  expect(await passing('exists:people,email', ['s', 'g'])).toEqual(['s', 'g']);
  expect(await passing('unique:Staff,email', ['s', 'g', 'x'])).toEqual(['x']);
  expect(await passing('unique:Staff,badge', ['1', '2'])).toEqual(['2']);
});

describe('cost', async () => {
  const documents = Array.from({ length: 3000 }, (_, n) => ({
    sku: `S${n}`,
    shop: n % 7,
    kind: n < 2999 ? 'many' : 'one',
  }));
  await model(
    'Item',
    new Schema({ sku: String, shop: Number, kind: String }).index(
      { sku: 1 },
      { unique: true, collation: CASELESS },
    ),
    documents,
  );

  it.each(['exists', 'unique'])(
    'is one query for a batch of %s, however many values are bad',
    async (rule) => {
      const skus = Array.from({ length: 4000 }, (_, n) => (n % 4 === 3 ? { $ne: n } : `s${n}`));
      commands.length = 0;
      const failed = await failing({ 'skus.*': `${rule}:items,sku` }, { skus }, { limits: { errors: 5000 } });
      expect([failed.length, count('find')]).toEqual([rule === 'exists' ? 1750 : 2250, 1]);
    },
  );

  it('is one query for rows with conditions of their own', async () => {
    const rows = documents.slice(0, 500).map(({ sku, shop }, at) => ({ sku, shop: at === 9 ? 6 : shop }));
    commands.length = 0;
    expect(await failing({ 'rows.*.sku': 'exists:items,sku,shop,[rows.*.shop]' }, { rows })).toEqual([
      'rows.9.sku',
    ]);
    expect(count('find')).toBe(1);
  });

  it('finds a rare value behind one that fills a page', async () => {
    expect(await passing('exists:items,kind', ['many', 'none', 'one'])).toEqual(['many', 'one']);
  });

  it('splits what one query cannot hold', async () => {
    const skus = ['a', 'b', 'c'].map((letter) => letter.repeat(6e6)).concat('d'.repeat(17e6), 'many');
    expect(await failing({ 'kinds.*': 'unique:items,kind' }, { kinds: skus })).toEqual(['kinds.4']);
  });

  it('reads the indexes once for all who wait, and again after a minute', async () => {
    const Tag = await model('Tag', new Schema({ name: String }), [{ name: 'Tea' }]);
    const ask = () => failing({ name: 'unique:tags' }, { name: 'tea' });
    commands.length = 0;
    await Promise.all(Array.from({ length: 20 }, ask));
    await Tag.collection.createIndex({ name: 1 }, { unique: true, collation: CASELESS });
    expect([await ask(), count('listIndexes')]).toEqual([[], 1]);
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 61_000 });
    expect([await ask(), count('listIndexes')]).toEqual([['name'], 2]);
  });
});
