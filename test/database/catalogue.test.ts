import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { SqlDatabase } from '../../lib/sql.js';
import { aMinuteLater, engines, isLocal, Sandbox } from './engines.js';

const isCatalogue = (sql: string) => /pragma_|information_schema|pg_class/.test(sql);

/** An adapter that counts its queries. `after` may hold back, or fail, each answer of the catalogue. */
function watched(box: Sandbox, after: (count: number) => unknown = () => {}, pool?: object) {
  const counts = { catalogue: 0, lookups: 0 };
  const database = new SqlDatabase({
    dialect: box.pick({ sqlite: 'sqlite', postgres: 'postgres', mariadb: 'mysql' } as const),
    pool,
    async query(sql, params) {
      const count = counts[isCatalogue(sql) ? 'catalogue' : 'lookups']++;
      const rows = await box.dataSource.query(sql, params);
      if (isCatalogue(sql)) await after(count);
      return rows;
    },
  });
  const exists = async (table: string, v: unknown) =>
    (await box.failures({ v: `exists:${table}` }, { v }, { database })).length === 0;
  return { counts, exists };
}

describe.each(engines)('the catalogue on %s', (engine) => {
  const [box, other] = [new Sandbox(engine), new Sandbox(engine)];
  const create = (table: string, type: string, value: string, where = box) =>
    where.run(
      `DROP TABLE IF EXISTS ${table}`,
      `CREATE TABLE ${table} (v ${type})`,
      `INSERT INTO ${table} VALUES (${value})`,
    );
  beforeAll(() => create('t', 'int', '1'));

  it('is read once a minute, and once for each batch with a misfit', async () => {
    const { counts, exists } = watched(box);
    for (const value of [1, 2, 3]) await exists('t', value);
    expect(counts).toEqual({ catalogue: 1, lookups: 3 });
    for (const value of ['a', 'b']) await exists('t', value);
    expect(counts).toEqual({ catalogue: 3, lookups: 3 });
    aMinuteLater();
    for (const value of [1, 2]) await exists('t', value);
    expect(counts).toEqual({ catalogue: 4, lookups: 5 });
  });

  it('does not refuse a value by a reading that was sent before its request', async () => {
    await create('widened', 'int', '1');
    let release = () => {};
    const { counts, exists } = watched(
      box,
      (count) => count === 1 && new Promise<void>((go) => (release = go)),
    );
    await exists('widened', 1);
    const idle = release;
    const early = exists('widened', 'a');
    await vi.waitFor(() => expect(release).not.toBe(idle));
    await create('widened', 'varchar(9)', "'a'");
    const late = Array.from({ length: 20 }, () => exists('widened', 'a'));
    await new Promise(setImmediate);
    release();
    expect([await early, ...(await Promise.all(late))]).toEqual([false, ...Array(20).fill(true)]);
    expect(counts.catalogue).toBe(3);
  });

  it('is shared by adapters with one pool, and by no others', async () => {
    const [one, two] = [watched(box, undefined, box), watched(box, undefined, box)];
    await one.exists('t', 1);
    await two.exists('t', 1);
    expect(two.counts.catalogue).toBe(0);
    await create('twin', 'varchar(9)', "'1x'");
    await create('twin', 'int', '1', other);
    expect([await watched(box).exists('twin', '1x'), await watched(other).exists('twin', '1x')]).toEqual([
      true,
      false,
    ]);
  });
});

describe.runIf(isLocal)('those who wait for a reading of the catalogue', () => {
  const box = new Sandbox('sqlite');
  beforeAll(() => box.run('CREATE TABLE t (v int)', 'INSERT INTO t VALUES (1)'));
  const outcomesOf = async (exists: (table: string, value: number) => Promise<boolean>) =>
    (await Promise.allSettled([1, 1, 1, 1].map((value) => exists('t', value)))).map(({ status }) => status);

  it("do not fail with another's error, unless the next reading fails too", async () => {
    const once = watched(box, (count) => count === 0 && Promise.reject(new Error('Aborted.')));
    expect(await outcomesOf(once.exists)).toEqual(['rejected', 'fulfilled', 'fulfilled', 'fulfilled']);
    const always = watched(box, () => Promise.reject(new Error('Down.')));
    expect(await outcomesOf(always.exists)).toEqual(Array(4).fill('rejected'));
    expect([once.counts.catalogue, always.counts.catalogue]).toEqual([2, 2]);
  });

  it('ask for themselves where it never comes', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    const { exists } = watched(box, (count) => count === 0 && new Promise(() => {}));
    void exists('t', 1);
    const second = exists('t', 1);
    await vi.advanceTimersByTimeAsync(2000);
    expect(await second).toBe(true);
  });
});
