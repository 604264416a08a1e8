import { Column, DeleteDateColumn, Entity, IsNull, PrimaryColumn, Unique } from 'typeorm';
import { beforeAll, describe, expect, it } from 'vitest';
import { compile, type FieldRules, Rule, RuleDefinitionError } from '../../lib/core.js';
import { TypeOrmDatabase } from '../../lib/typeorm.js';
import { engines, Sandbox } from './engines.js';

@Entity('items')
@Unique(['shop', 'sku'])
class Item {
  @PrimaryColumn('int', { name: 'item_no' }) number!: number;
  @Column('int', { nullable: true }) shop!: number | null;
  @Column('varchar') sku!: string;
  @Column('varchar', { nullable: true }) colour!: string | null;
  @Column('int') stocked!: number;
}

@Entity('accounts')
class Account {
  @PrimaryColumn('int') id!: number;
  @Column('varchar', { unique: true }) email!: string;
  @Column('varchar') phone!: string;
  @Column('varchar') handle!: string;
  @DeleteDateColumn({ name: 'removed_at' }) removedAt!: Date | null;
}

const item = Rule.exists(Item, 'number');

describe.each(engines)('conditions on %s', (engine) => {
  const box = new Sandbox(engine, [Item, Account]);

  beforeAll(() =>
    box.run(
      `INSERT INTO items (item_no, shop, sku, colour, stocked)
       VALUES (1, 1, 'A', 'red', 1), (2, 1, 'B', 'blue', 0), (3, 2, 'A', NULL, 1), (4, NULL, 'C', '[sku]', 1)`,
      `INSERT INTO accounts (id, email, phone, handle, removed_at)
       VALUES (1, 'here', 'here', 'here', NULL), (2, 'gone', 'gone', 'gone', '2026-01-01 00:00:00')`,
      'CREATE UNIQUE INDEX from_a_migration ON accounts (phone)',
      'CREATE TABLE notes (id int, deleted_at date)',
      `INSERT INTO notes VALUES (1, NULL), (2, '2026-01-01')`,
    ),
  );

  it.each<[FieldRules, number[]]>([
    ['exists:items,number,shop,1', [1, 2]],
    ['exists:items,number,shop,1,colour,red', [1]],
    ['exists:items,number,colour,NULL', [3]],
    ['exists:items,number,colour,NOT_NULL', [1, 2, 4]],
    ['exists:items,number,colour,!red', [2, 4]],
    ['exists:items,number,shop,1abc', []],
    ['exists:items,number,stocked,true', [1, 3, 4]],
    ['unique:items,number,NULL,number,shop,1', [3, 4]],
    [item, [1, 2, 3, 4]],
    [item.where('shop', 1), [1, 2]],
    [item.where({ shop: 1, stocked: false }), [2]],
    [item.where('shop', null), [4]],
    [item.where('shop', [2, null]), [3, 4]],
    [item.where('colour', '[sku]'), [4]],
    [item.where('colour', '!red'), []],
    [item.where('shop', (context) => context.value), [1]],
    [item.whereNot('shop', 1), [3]],
    [item.whereNot({ shop: 'abc' }), [1, 2, 3]],
    [item.whereNull('colour'), [3]],
    [item.whereNotNull('shop'), [1, 2, 3]],
    [item.whereIn('colour', ['red', 'blue']), [1, 2]],
    [item.whereIn('shop', ['abc', 2]), [3]],
    [item.whereIn('shop', []), []],
    [item.whereNotIn('colour', ['red', 'blue']), [4]],
    [item.whereNotIn('shop', []), [1, 2, 3, 4]],
  ])('narrows the records: %#', async (rule, expected) => {
    expect(await box.passing(rule, [1, 2, 3, 4])).toEqual(expected);
  });

  it.each([
    item.where('shop', undefined),
    item.where({ shop: undefined }),
    item.where(undefined as never),
    item.where((() => {}) as never),
    item.whereNot('shop', undefined),
    item.whereIn('shop', [1, undefined]),
    item.where('shop', IsNull()),
    'exists:items,number,shop',
    'unique:items',
  ])('never drops a condition or guesses wildly: %#', (rule) => {
    expect(() => compile({ '*': rule })).toThrow(RuleDefinitionError);
  });

  it.each([
    item.where('shop', { not: 0 }),
    item.whereNot('shop', { id: 1 }),
    item.whereIn('shop', [1, [2]]),
    item.where('shop', new Map()),
    Rule.unique(Item, 'number').where('shop', 'abc'),
    Rule.unique(Item, 'number').whereIn('shop', ['abc', 1.5]),
    Rule.unique(Item, 'number').where('sku', 'a\0'),
    Rule.unique(Item, 'number').ignore({ sku: 'A' }),
  ])('gives no verdict on a condition that its column cannot express: %#', async (rule) => {
    await expect(box.passing(rule, [1])).rejects.toThrow(RuleDefinitionError);
  });

  it('refuses an undefined from a function', async () => {
    const rule = item.where('shop', (context) => context.user);
    await expect(box.passing(rule, [1])).rejects.toThrow(RuleDefinitionError);
  });

  it.each<[FieldRules, string[]]>([
    ['unique:items,colour,1', ['red']],
    ['unique:items,colour,B,sku', ['blue']],
    ['unique:items,colour,null', []],
    ['unique:items,colour,1abc', []],
    [Rule.unique(Item, 'colour').ignore('2'), ['blue']],
    [Rule.unique(Item, 'colour').ignore({ number: 2 }, 'number'), ['blue']],
    [Rule.unique(Item, 'colour').ignore({ number: 2, id: 1 }), ['blue']],
    [Rule.unique(Item, 'colour').ignore(undefined), []],
    [Rule.unique(Item, 'colour').ignore([1, 2]), []],
    // The record whose shop is NULL is not the ignored one.
    [Rule.unique(Item, 'colour').ignore(1, 'shop'), ['red', 'blue']],
  ])('ignores the record that is being updated: %#', async (rule, expected) => {
    expect(await box.passing(rule, ['red', 'blue', '[sku]'])).toEqual(expected);
  });

  it.each([['unique:items,colour,[*.id]'], [Rule.unique(Item, 'colour').ignoreField('*.id')]])(
    'ignores the record of each row: %#',
    async (rule) => {
      const rows = [1, 2, 'abc', undefined, {}].map((id) => ({ id, colour: 'red' }));
      expect((await box.failures({ '*.colour': rule }, rows)).sort()).toEqual(
        [1, 2, 3, 4].map((row) => `${row}.colour:unique`),
      );
    },
  );

  it.each([
    ['unique:items,sku,NULL,number,shop,[*.shop]'],
    [Rule.unique(Item, 'sku').whereField('shop', '*.shop')],
  ])('checks composite uniqueness by the same row: %#', async (rule) => {
    const rows = [
      { shop: 1, sku: 'B' },
      { shop: 2, sku: 'B' },
      { shop: '2', sku: 'A' },
      { shop: '2x', sku: 'A' },
      { shop: [1], sku: 'A' },
      { sku: 'A' },
      { sku: 'C' },
    ];
    expect(await box.failures({ '*.sku': rule }, rows)).toEqual([
      '0.sku:unique',
      '2.sku:unique',
      '6.sku:unique',
    ]);
  });

  it('looks up the items of a field that is declared a list', async () => {
    const lists = [[1, 2, 2], [], [1, 9], [1, [2]], [1, null]];
    expect(await box.passing('array|exists:items,number', lists)).toEqual(lists.slice(0, 2));
    expect(
      await box.passing('array|unique:items,number', [
        [8, 9],
        [1, 9],
      ]),
    ).toEqual([[8, 9]]);
  });

  it('looks up the values of an object where `array` takes one', async () => {
    const objects = [
      { a: 1, b: 2 },
      { a: 1, b: 9 },
    ];
    expect(await box.passing('array|exists:items,number', objects, { arrays: 'keyed' })).toEqual([
      objects[0],
    ]);
  });

  it('leaves two rows that claim one new value to distinct', async () => {
    const rows = ['new', 'other', 'new'];
    expect(await box.failures({ '*': 'unique:accounts,email' }, rows)).toEqual([]);
    expect(await box.failures({ '*': 'distinct|unique:accounts,email' }, rows)).toEqual([
      '0:distinct',
      '2:distinct',
    ]);
  });

  it.each<[FieldRules, unknown[]]>([
    [Rule.exists(Account, 'email'), ['here']],
    ['exists:accounts,email', ['here']],
    [Rule.exists(Account, 'email').withTrashed(), ['here', 'gone']],
    [Rule.exists(Account, 'email').whereNotNull('removed_at'), ['gone']],
    [Rule.unique(Account, 'email'), []],
    [Rule.unique(Account, 'phone'), []],
    [Rule.unique(Account, 'handle'), ['gone']],
    [Rule.unique(Account, 'handle').withTrashed(), []],
    [Rule.unique(Account, 'email').withoutTrashed(), ['gone']],
  ])('skips soft-deleted records, unless a unique index still holds them: %#', async (rule, expected) => {
    expect(await box.passing(rule, ['here', 'gone'])).toEqual(expected);
  });

  it.runIf(engine !== 'mariadb')('frees a soft-deleted value under a partial index', async () => {
    await box.run('CREATE UNIQUE INDEX live_handles ON accounts (handle) WHERE removed_at IS NULL');
    const database = new TypeOrmDatabase(box.dataSource);
    expect(await box.passing(Rule.unique(Account, 'handle'), ['here', 'gone'], { database })).toEqual([
      'gone',
    ]);
  });

  it('knows of soft deletes with no entity only when told', async () => {
    expect(await box.passing('exists:notes,id', [1, 2])).toEqual([1, 2]);
    expect(await box.passing(Rule.exists('notes', 'id').withoutTrashed(), [1, 2])).toEqual([1]);
  });
});
