import fc from 'fast-check';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { TypeOrmDatabase } from '../../lib/typeorm.js';
import { aMinuteLater, engines, Sandbox } from './engines.js';
import { seeded } from '../seed.js';

const UUID = '0b9e6f0c-5d1a-4c3b-9f2e-7a8b9c0d1e2f';
const INSTANT = new Date('2026-03-01T10:30:00.000Z');

@Entity('typed')
class Typed {
  @PrimaryColumn('int') id!: number;
  @Column('bigint') big!: string;
  @Column('uuid') token!: string;
  @Column('varchar', { length: 5 }) code!: string;
  @Column('decimal', { precision: 8, scale: 2 }) price!: string;
  @Column('date') day!: string;
  @Column({ type: Date }) at!: Date;
  @Column('time') opens!: string;
  @Column({ type: Boolean }) live!: boolean;
  @Column('simple-enum', { enum: ['new', 'old'] }) state!: string;
}

const COLUMNS = ['id', 'big', 'token', 'code', 'price', 'day', 'at', 'opens', 'live', 'state'];

describe.each(engines)("the database's own answer on %s", (engine) => {
  const box = new Sandbox(engine, [Typed]);

  beforeAll(async () => {
    if (engine === 'postgres') {
      await box.run(
        'CREATE EXTENSION IF NOT EXISTS citext',
        `CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false)`,
        'CREATE DOMAIN positive AS int CHECK (VALUE > 0)',
      );
    }
    await box.dataSource.manager.insert(Typed, {
      id: 1,
      big: '9007199254740993',
      token: UUID,
      code: '00123',
      price: '1.50',
      day: '2026-03-01',
      at: INSTANT,
      opens: '09:00:00',
      live: true,
      state: 'new',
    });
    // The same columns with no entity, so that their types come from the catalogue.
    await box.run('CREATE VIEW bare AS SELECT * FROM typed');
  });

  const textTypes = box.pick({
    sqlite: ['text', 'text COLLATE NOCASE', 'text COLLATE RTRIM'],
    postgres: ['varchar(20)', 'char(20)', 'citext', 'text COLLATE caseless'],
    mariadb: ['general_ci', 'unicode_ci', 'bin', 'nopad_bin']
      .map((collation) => `varchar(20) COLLATE utf8mb4_${collation}`)
      .concat('varchar(20) CHARSET latin1'),
  });

  it.each(textTypes.map((type, index) => [type, `words${index}`]))(
    'lets through what a unique index on %s accepts',
    async (type, table) => {
      await box.run(
        `CREATE TABLE ${table} (word ${type} UNIQUE)`,
        `INSERT INTO ${table} VALUES ('Café'), ('tea')`,
      );
      const words = ['Café', 'CAFÉ', 'cafe', 'Café ', ' Café', 'TEA', 'tea', 'tea  ', 'te_', 'te%', 'milk'];
      const accepted: string[] = [];
      for (const word of words) {
        const runner = box.dataSource.createQueryRunner();
        await runner.startTransaction();
        await runner.query(`INSERT INTO ${table} VALUES ('${word}')`).then(
          () => accepted.push(word),
          () => {},
        );
        await runner.rollbackTransaction();
        await runner.release();
      }
      expect(accepted).toContain('milk');
      expect(await box.passing(`unique:${table},word`, words)).toEqual(accepted);
      expect(await box.passing(`exists:${table},word`, [...words, '🍵'])).toEqual(
        words.filter((word) => !accepted.includes(word)),
      );
    },
  );

  describe.each(['typed', 'bare'])('in the table %s', (table) => {
    const cases: [column: string, matching: unknown[], others: unknown[]][] = [
      [
        'id',
        [1, '1', ' 1', '+1', '01', 1n],
        [
          2,
          'abc',
          '1abc',
          '99999999999999',
          99999999999999,
          1.4,
          '1.4',
          1e30,
          '1\0',
          true,
          { id: 1 },
          [1],
          null,
        ],
      ],
      ['big', ['9007199254740993', 9007199254740993n], ['9007199254740992', 2 ** 53, '9'.repeat(30)]],
      ['token', [UUID], ['not-a-uuid', UUID.slice(1), `${UUID}0`, 0, 7]],
      ['code', ['00123'], [123, 0, '001234', '00123\0', '00123\0x', '\ud800', 'x'.repeat(1_000_000), false]],
      ['price', [1.5, '1.5', '1.500', '15e-1'], ['1.5abc', '1,5', '1e999', '1e99999999', 'NaN', 1.501]],
      [
        'day',
        ['2026-03-01', '2026-3-1'],
        ['2026-02-29', '2026-13-01', '0000-00-00', '2026-03-01x', 'today', 20260301],
      ],
      [
        'at',
        [INSTANT, '2026-03-01T10:30:00Z', '2026-03-01T12:30:00+02:00', '2026-03-01T12:30+02'],
        ['2026-03-01T10:30:01Z', '2026-03-01T25:00:00Z', 'now', new Date(NaN), new Date(8e15), 0],
      ],
      ['opens', ['09:00:00'], ['09:00:01', '09:00:00x', '25:00']],
      ['live', [true, 1, '1', 'true'], [false, 'maybe', 2, '1abc']],
      ['state', ['new'], ['old', 'used', 1]],
    ];

    it.each(cases)('judges every value for the column %s', async (column, matching, others) => {
      const values = [...others, ...matching];
      expect(await box.passing(`exists:${table},${column}`, values)).toEqual(matching);
      expect(await box.passing(`unique:${table},${column}`, values)).toEqual(others);
    });

    it('finds a UUID in upper case where the column is of that type', async () => {
      const found = await box.passing(`exists:${table},token`, [UUID.toUpperCase()]);
      expect(found).toHaveLength(engine === 'sqlite' ? 0 : 1);
    });

    it.each(['UTC', 'America/Los_Angeles', 'Asia/Tokyo'])(
      'finds the day that was typed, in %s',
      async (zone) => {
        onTestFinished(() => void vi.unstubAllEnvs());
        const days = ['2026-02-28', '2026-03-01', '03/01/2026', '2026-03-02'];
        const rule = `date|exists:${table},day`;
        expect(await box.passing(rule, days, { timezone: zone })).toEqual(days.slice(1, 3));
        vi.stubEnv('TZ', zone);
        expect(await box.passing(rule, days)).toEqual(days.slice(1, 3));
      },
    );

    it('gives any JSON value a verdict, and leaves a transaction usable', async () => {
      const samples = cases.flatMap(([, , others]) => others);
      const values = [
        ...samples,
        ...fc.sample(fc.jsonValue({ stringUnit: 'binary' }), { seed: seeded(4), numRuns: 300 }),
      ];
      await box.dataSource.transaction(async (manager) => {
        const database = new TypeOrmDatabase(manager);
        for (const column of COLUMNS) {
          const matching = cases.find(([name]) => name === column)![1][0];
          expect(
            await box.passing(`exists:${table},${column}`, [...values, matching], { database }),
          ).toContain(matching);
        }
        expect(await manager.count(Typed)).toBe(1);
      });
    });
  });

  it('judges the rest of a batch beside a value that only the database can refuse', async () => {
    const type = box.pick({ sqlite: 'inet', postgres: 'inet', mariadb: 'inet4' });
    await box.run(`CREATE TABLE hosts (address ${type})`, `INSERT INTO hosts VALUES ('192.0.2.1')`);
    const values = ['nonsense', '192.0.2.1', '192.0.2.2', '192.0.2.999', 0];
    expect(await box.passing('exists:hosts,address', values)).toEqual(['192.0.2.1']);
    await box.dataSource.transaction(async (manager) => {
      const check = () =>
        box.passing('exists:hosts,address', values, { database: new TypeOrmDatabase(manager) });
      expect(await Promise.all([check(), check()])).toEqual([['192.0.2.1'], ['192.0.2.1']]);
      expect(await manager.count(Typed)).toBe(1);
    });
  });

  it('reads a column by the type beneath its name', async () => {
    const type = box.pick({ sqlite: 'unsigned big int', postgres: 'positive', mariadb: 'int unsigned' });
    const large = engine === 'postgres' ? 2 ** 31 - 1 : 2 ** 32 - 1;
    await box.run(`CREATE TABLE counts (n ${type})`, `INSERT INTO counts VALUES (${large})`);
    expect(await box.passing('exists:counts,n', [-1, large, large + 1, 'x'])).toEqual([large]);
  });

  it.runIf(engine === 'sqlite').each([
    ['v text', 'v COLLATE NOCASE'],
    ['v text, g text AS (upper(trim(v)))', 'g'],
    ['v text', `replace(lower("v"), '?', '') DESC`],
  ])('obeys an index of (%s) on (%s)', async (columns, key) => {
    await box.run(
      'DROP TABLE IF EXISTS t',
      `CREATE TABLE t (${columns})`,
      `CREATE UNIQUE INDEX i ON t (${key})`,
      `INSERT INTO t (v) VALUES ('Kim')`,
    );
    aMinuteLater();
    expect(await box.passing('unique:t,v', ['Kim', 'KIM', 'Ann'])).toEqual(['Ann']);
    expect(await box.passing('exists:t,v', ['Kim', 'KIM'])).toEqual(['Kim']);
  });

  it.runIf(engine === 'sqlite')('finds an instant however it was written', async () => {
    await box.run(
      'CREATE TABLE events (at datetime)',
      `INSERT INTO events VALUES ('2026-01-01 08:00:00'), ('2026-01-02 08:00:00.000'), ('2026-01-03T08:00:00.000Z')`,
    );
    const instants = [1, 2, 3, 4].map((day) => `2026-01-0${day}T08:00:00Z`);
    expect(await box.passing('date|exists:events,at', instants)).toEqual(instants.slice(0, 3));
  });
});
