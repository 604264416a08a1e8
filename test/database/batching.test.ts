import fc from 'fast-check';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import { beforeAll, describe, expect, it } from 'vitest';
import { Rule } from '../../lib/core.js';
import { engines, Sandbox } from './engines.js';
import { seeded } from '../seed.js';

@Entity('products')
class Product {
  @PrimaryColumn('int') id!: number;
  @Column('int') shop!: number;
}

const lines = (count: number, id = (index: number) => index + 1) => ({
  lines: Array.from({ length: count }, (_, index) => ({ id: id(index), shop: id(index) % 7 })),
});

describe.each(engines)('batching on %s', (engine) => {
  const box = new Sandbox(engine, [Product]);

  beforeAll(async () => {
    const digits = [...'0123456789'].map((digit) => `(${digit})`).join();
    await box.run(
      'CREATE TABLE digits (d int)',
      `INSERT INTO digits VALUES ${digits}`,
      `INSERT INTO products (id, shop) SELECT n, n % 7 FROM (
         SELECT 1 + a.d + 10 * b.d + 100 * c.d + 1000 * d.d + 10000 * e.d AS n
         FROM digits a, digits b, digits c, digits d, digits e) numbers`,
    );
    await box.passing('exists:products,id', [1]);
  });

  it.each([
    ['a string', 'exists:products,id'],
    ['an entity', Rule.exists(Product, 'id')],
    ['another field of the row', Rule.exists(Product, 'id').whereField('shop', 'lines.*.shop')],
    [
      'a rule made for each row',
      Rule.forEach((id) => [Rule.exists(Product, 'id').where('shop', Number(id) % 7)]),
    ],
  ])('asks once for 1,000 lines, with %s', async (_, rule) => {
    const order = lines(1000, (index) => (index === 3 || index === 998 ? 200_000 + index : index + 1));
    const queries = await box.queriesOf(async () => {
      expect(await box.failures({ 'lines.*.id': rule }, order)).toEqual([
        'lines.3.id:exists',
        'lines.998.id:exists',
      ]);
    });
    expect(queries).toHaveLength(1);
  });

  it('splits 100,000 lines only at the limit of the driver', async () => {
    const missing = [0, 32_765, 32_766, 65_534, 65_535, 99_999];
    const order = lines(100_000, (index) => (missing.includes(index) ? -index : index + 1));
    const queries = await box.queriesOf(async () => {
      expect(await box.failures({ 'lines.*.id': 'integer|exists:products,id' }, order)).toEqual(
        missing.map((index) => `lines.${index}.id:exists`),
      );
    });
    expect(queries).toHaveLength(box.pick({ sqlite: 4, postgres: 1, mariadb: 2 }));
  });

  it('counts conditions against that limit', async () => {
    const rule = Rule.exists(Product, 'id')
      .whereField('shop', 'lines.*.shop')
      .whereIn('shop', [0, 1, 2, 3, 4, 5, 6]);
    expect(await box.failures({ 'lines.*.id': rule }, lines(40_000))).toEqual([]);
  });

  it('shares a query between fields, and sends a value once', async () => {
    const rules = { a: 'exists:products,id', b: 'exists:products,id', c: 'array|exists:products,id' };
    const queries = await box.queriesOf(() => box.failures(rules, { a: 1, b: '1', c: [1, 2] }));
    const numbers = queries.map(({ parameters }) => [parameters].flat(2).map(Number).filter(Number.isFinite));
    // PostgreSQL gets the list a second time, for its planner.
    expect(numbers).toEqual([engine === 'postgres' ? [1, 2, 1, 2] : [1, 2]]);
  });

  it('does not look up a field that failed, or is absent, blank or null', async () => {
    const rules = { '*': 'nullable|integer|min:1|exists:products,id' };
    const queries = await box.queriesOf(async () => {
      expect(await box.failures(rules, [0, '', null])).toEqual(['0:min']);
    });
    expect(queries).toEqual([]);
  });

  it('reads the columns of a table with no entity once', async () => {
    const check = () => box.failures({ '*': 'exists:digits,d' }, [1, 2, 3]);
    expect(await box.queriesOf(check)).toHaveLength(2);
    expect(await box.queriesOf(check)).toHaveLength(1);
  });

  it('puts each answer on its own row', async () => {
    const id = fc.oneof(fc.integer({ min: -3, max: 6 }), fc.constantFrom('2', 'x', 100_001));
    await fc.assert(
      fc.asyncProperty(fc.array(id), async (ids) => {
        const known = (value: unknown) => Number(value) >= 1 && Number(value) <= 100_000;
        expect(await box.passing('exists:products,id', ids)).toEqual(ids.filter(known));
        expect(await box.passing('unique:products,id', ids)).toEqual(ids.filter((value) => !known(value)));
      }),
      { seed: seeded(4), numRuns: 30 },
    );
  });
});
