import fc from 'fast-check';
import type { EntityManager } from 'typeorm';
import { beforeAll, describe, expect, it } from 'vitest';
import { Rule } from '../../lib/core.js';
import { TypeOrmDatabase } from '../../lib/typeorm.js';
import { aMinuteLater, engines, Sandbox } from './engines.js';
import { seeded } from '../seed.js';

/** For each type, spellings of values that are stored. Changes to them make the values that may not be read. */
const SAMPLES: Record<string, string[]> = {
  int2: ['-32768', '+7'],
  int8: ['9223372036854775807'],
  numeric: ['1.50', '-1e10', '.5'],
  real: ['1.1', '3e38', '1e-44'],
  float8: ['0.1', '1e308', '5e-320'],
  money: ['$1,000.50', '12'],
  boolean: ['yes', 'f'],
  uuid: ['{0B9E6F0C5D1A4C3B9F2E7A8B9C0D1E2F}'],
  date: ['2024-02-29', '0001-1-1'],
  timestamp: ['2026-03-01 10:30:00.123456', '9999-12-31T23:59'],
  timestamptz: ['2026-03-01T10:30:00+15:59', '2026-03-01 10:30', '2026-03-01T10:30:00.123456Z'],
  time: ['9:05', '23:59:59.999'],
  timetz: ['09:05:00+02'],
  interval: ['1 day 02:00:00', 'P1Y2M3DT4H5M6.5S', '9999999 years', '2 weeks ago', '1.5 hours', '999999999'],
  inet: ['10.0.0.1/24', '::ffff:1.2.3.4', '2001:db8::1/64'],
  cidr: ['10.0.0.0/8'],
  macaddr: ['08:00:2b:01:02:03', '0800.2b01.0204'],
  macaddr8: ['08:00:2b:01:02:03:04:05'],
  bytea: ['\\x00ff', 'plain'],
  varbit: ['101'],
  'bit(3)': ['101'],
  jsonb: ['{"a": [1, 2e3]}', '"\\u00e9"', '1e308'],
  json: ['{"a": 1}'],
  int4range: ['[1,5]', '(,2147483646]', 'empty'],
  numrange: ['[1.5,2.5)', '[1,1]'],
  daterange: ['[2026-01-01,2026-02-01)'],
  'int[]': ['{1, 2,NULL}', '{}'],
  'text[]': ['{a,b c}', '{"a,b","q\\"x"}'],
  mood: ['ok'],
  'mood[]': ['{ok,sad}'],
  point: ['(1,2)'],
  tsrange: ['["2026-01-01 00:00:00","2026-01-02 00:00:00")'],
};

const mutationsOf = (samples: string[]) =>
  fc
    .tuple(
      fc.constantFrom(...samples),
      fc.array(fc.tuple(fc.nat(40), fc.nat(2), fc.constantFrom(...'0199 -+.,:/e"\\{}[)é', '', '9999')), {
        minLength: 1,
        maxLength: 3,
      }),
    )
    .map(([sample, edits]) =>
      edits.reduce(
        (text, [at, cut, put]) =>
          text.slice(0, at % (text.length + 1)) + put + text.slice((at % (text.length + 1)) + cut),
        sample,
      ),
    );

describe.runIf(engines.includes('postgres'))('on postgres', () => {
  const box = new Sandbox('postgres');
  const other = new Sandbox('postgres');

  it.each(Object.entries(SAMPLES))(
    'finds a stored %s, and no text makes the look-up fail',
    async (type, samples) => {
      await box.run(
        'DROP TABLE IF EXISTS things',
        'DROP TYPE IF EXISTS mood',
        `CREATE TYPE mood AS ENUM ('ok', 'sad')`,
        `CREATE TABLE things (v ${type})`,
      );
      aMinuteLater();
      for (const sample of samples) await box.dataSource.query('INSERT INTO things VALUES ($1)', [sample]);
      expect(await box.passing('exists:things,v', samples)).toEqual(samples);
      const values = fc.sample(mutationsOf(samples), { seed: seeded(11), numRuns: 5000 });
      const lookup = {
        rule: 'exists',
        table: 'things',
        keys: [{ column: 'v', negated: false }],
        where: [],
      } as const;
      const found = await box.database.find({
        ...lookup,
        rows: [...values, samples[0]].map((value) => [value]),
      });
      expect(found.at(-1)).toBe(true);
      for (const [at, value] of values.slice(0, 10).entries())
        expect(await box.database.find({ ...lookup, rows: [[value]] })).toEqual([found[at]]);
    },
  );

  it("follows each transaction's search path", async () => {
    for (const [tenant, code] of [
      [box, 1],
      [other, 2],
    ] as const) {
      await tenant.run(
        `CREATE TYPE size AS ENUM ('s')`,
        'CREATE TABLE codes (code int, size size)',
        `INSERT INTO codes VALUES (${code}, 's')`,
      );
    }
    const within = ({ schema }: Sandbox) =>
      box.dataSource.transaction(async (manager) => {
        await manager.query(`SET LOCAL search_path = ${schema}`);
        return box.passing('exists:codes,code,size,s', [1, 2, 'a'], {
          database: new TypeOrmDatabase(manager),
        });
      });
    expect(await Promise.all([box, other, box, other].map(within))).toEqual([[1], [2], [1], [2]]);
    expect([await within(box), await within(other)]).toEqual([[1], [2]]);
  });

  it('follows a label that an enum gains or loses', async () => {
    await box.run(
      `CREATE TYPE tier AS ENUM ('free')`,
      'CREATE TABLE plans (tier tier)',
      `INSERT INTO plans VALUES ('free')`,
    );
    expect(await box.passing('exists:plans,tier', ['free', 'gold'])).toEqual(['free']);
    await box.run(`ALTER TYPE tier RENAME VALUE 'free' TO 'gold'`);
    expect(await box.passing('exists:plans,tier', ['free', 'gold'])).toEqual(['gold']);
  });

  it('gives the error of a migration in a transaction, and follows it from the next look-up', async () => {
    await box.run('CREATE TABLE moved (v int)', 'INSERT INTO moved VALUES (1)');
    const within = () =>
      box.dataSource.transaction((manager) =>
        box.passing('exists:moved,v', [1], { database: new TypeOrmDatabase(manager) }),
      );
    expect(await within()).toEqual([1]);
    await box.run('ALTER TABLE moved ALTER v TYPE text');
    await expect(within()).rejects.toThrow(/operator does not exist/);
    expect(await within()).toEqual([1]);
  });

  it('gives an error for a missing permission', async () => {
    await box.run('CREATE TABLE secrets (word text)', `GRANT USAGE ON SCHEMA ${box.schema} TO pg_monitor`);
    await box.dataSource.transaction(async (manager) => {
      await manager.query('SET LOCAL ROLE pg_monitor');
      const check = box.passing('unique:secrets,word', ['a'], { database: new TypeOrmDatabase(manager) });
      await expect(check).rejects.toThrow(/permission denied/);
    });
  });

  it("gives an error for a timeout, or for a view's own fault", async () => {
    await box.run(
      'CREATE VIEW slow AS SELECT 1 AS id FROM pg_sleep(30)',
      `CREATE VIEW faulty AS SELECT word::int AS id FROM unnest(ARRAY['x']) word`,
    );
    await expect(box.passing('unique:faulty,id', [1])).rejects.toThrow(/invalid input/);
    const timed = box.dataSource.transaction(async (manager) => {
      await manager.query('SET LOCAL statement_timeout = 300');
      return box.passing('unique:slow,id', [1], { database: new TypeOrmDatabase(manager) });
    });
    await expect(timed).rejects.toThrow(/timeout/);
  });

  it('keeps the value out of the error of a timeout', async () => {
    await box.run(
      `CREATE VIEW slow_names AS SELECT 'x' AS name FROM pg_sleep(30) WHERE random() < 2 OFFSET 0`,
    );
    for (const names of [['secret'], ['secret', 'other']]) {
      const { driverError } = await box.dataSource
        .transaction(async (manager) => {
          const database = new TypeOrmDatabase(manager);
          await manager.query(`SET LOCAL statement_timeout = 200`);
          await box.failures({ '*': 'unique:slow_names,name' }, names, { database });
        })
        .catch((error) => error);
      expect(driverError.code).toBe('57014');
      expect(JSON.stringify({ ...driverError, message: driverError.message })).not.toContain('secret');
    }
  });

  it.each([
    ['int', 'RANGE', (at: number) => `FROM (${at * 10}) TO (${at * 10 + 10})`, 15],
    ['date', 'RANGE', (at: number) => `FROM ('202${at}-01-01') TO ('202${at + 1}-01-01')`, '2021-05-05'],
    ['text', 'HASH', (at: number) => `WITH (MODULUS 4, REMAINDER ${at})`, 'red'],
    ['uuid', 'HASH', (at: number) => `WITH (MODULUS 4, REMAINDER ${at})`, SAMPLES.uuid[0]],
  ])(
    'opens one partition for one %s, and blames a write that breaks its index',
    async (type, kind, bounds, value) => {
      const table = `parted_${type}`;
      await box.run(
        `CREATE TABLE ${table} (v ${type} UNIQUE) PARTITION BY ${kind} (v)`,
        ...[0, 1, 2, 3].map(
          (at) => `CREATE TABLE ${table}_${at} PARTITION OF ${table} FOR VALUES ${bounds(at)}`,
        ),
      );
      const rules = { v: `unique:${table}` };
      await box.dataSource.transaction(async (manager) => {
        expect(await box.failures(rules, { v: value }, { database: new TypeOrmDatabase(manager) })).toEqual(
          [],
        );
        const opened = await manager.query(
          `SELECT 1 FROM pg_locks JOIN pg_class c ON c.oid = relation WHERE pid = pg_backend_pid() AND relispartition AND relkind = 'r'`,
        );
        expect(opened).toHaveLength(1);
      });
      const write = box.dataSource.query(`INSERT INTO ${table} VALUES ($1), ($1)`, [value]);
      await write.catch(() => box.dataSource.query(`INSERT INTO ${table} VALUES ($1)`, [value]));
      expect(await box.blamed(write, rules, { v: value })).toEqual(['v']);
    },
  );

  it('does not obey an index whose concurrent build failed', async () => {
    await box.run('CREATE TABLE badges (code text)', `INSERT INTO badges VALUES ('A'), ('a'), ('B')`);
    await expect(box.run('CREATE UNIQUE INDEX CONCURRENTLY ON badges (lower(code))')).rejects.toThrow();
    expect(await box.passing('unique:badges,code', ['B', 'b'])).toEqual(['b']);
  });

  describe('as a role with few rights', () => {
    const asApp = <T>(work: (manager: EntityManager, database: TypeOrmDatabase) => Promise<T>) =>
      box.dataSource.transaction(async (manager) => {
        await manager.query('SET LOCAL ROLE pg_monitor');
        return work(manager, new TypeOrmDatabase(manager));
      });
    const secure = (table: string) =>
      box.run(
        `GRANT ALL ON ${table} TO pg_monitor`,
        `ALTER TABLE ${table} ENABLE ROW LEVEL SECURITY`,
        `CREATE POLICY own ON ${table} USING (club = 1)`,
      );
    beforeAll(() => box.run(`GRANT USAGE ON SCHEMA ${box.schema} TO pg_monitor`));

    it('leaves to the write an index that reads a column which it may not', async () => {
      await box.run(
        'CREATE TABLE guests (mail text, gone date)',
        'CREATE UNIQUE INDEX ON guests (lower(mail)) WHERE gone IS NULL',
        `INSERT INTO guests VALUES ('kim')`,
        'GRANT SELECT (mail) ON guests TO pg_monitor',
      );
      expect(
        await asApp((_, database) => box.passing('unique:guests,mail', ['kim', 'ann'], { database })),
      ).toEqual(['ann']);
    });

    it('does not read a whole table under row-level security, where its column has an index', async () => {
      await box.run(
        'CREATE TABLE seats (club int, mail text UNIQUE)',
        'CREATE UNIQUE INDEX ON seats (lower(mail))',
        `INSERT INTO seats SELECT 1, 'seat' || n FROM generate_series(1, 5000) n`,
        'ANALYZE seats',
      );
      await secure('seats');
      await asApp(async (manager, database) => {
        const scanned = () => manager.query(`SELECT pg_stat_get_xact_numscans('seats'::regclass)`);
        const before = await scanned();
        expect(await box.passing('unique:seats,mail', ['seat7', 'free'], { database })).toEqual(['free']);
        expect(await scanned()).toEqual(before);
      });
    });

    it('blames the field whose value a hidden row holds, and no other', async () => {
      await box.run(
        'CREATE TABLE passes (club int, mail text UNIQUE)',
        `INSERT INTO passes VALUES (2, 'ada')`,
      );
      await secure('passes');
      const rules = { '*': 'unique:passes,mail' };
      const blamed = (input: string[], sql: string, parameters?: string[]) =>
        asApp((_, database) =>
          box.blamed(
            asApp((manager) => manager.query(sql, parameters)),
            rules,
            input,
            { database },
          ),
        );
      expect(await blamed(['ada'], `INSERT INTO passes VALUES (1, 'ada')`)).toEqual(['0']);
      expect(await blamed(['bob', 'ada'], 'INSERT INTO passes VALUES (1, $1)', ['ada'])).toEqual(['1']);
      expect(await blamed(['bob'], 'INSERT INTO passes VALUES (1, $1)', ['ada'])).toBeUndefined();
    });
  });

  it('explains a write from inside the transaction that it aborted', async () => {
    await box.run(
      'CREATE TABLE tags (name text UNIQUE, slug text UNIQUE)',
      `INSERT INTO tags VALUES ('a', 'b')`,
      'CREATE TABLE others (code text UNIQUE)',
    );
    const [rules, input] = [
      { name: 'unique:tags', slug: 'unique:tags', code: 'unique:others' },
      { name: 'c', slug: 'b', code: 'z' },
    ];
    await box.dataSource.transaction(async (manager) => {
      const database = new TypeOrmDatabase(manager);
      await box.failures(rules, input, { database });
      const write = manager.query(`INSERT INTO tags VALUES ('c', 'b')`);
      expect(await box.blamed(write, rules, input, { database })).toEqual(['slug']);
    });
  });

  it('obeys a composite, partial index on an expression', async () => {
    await box.run(
      'CREATE TABLE staff (id int PRIMARY KEY, org int, email varchar(50), gone date)',
      'CREATE UNIQUE INDEX ON staff (org, lower(btrim(email))) WHERE gone IS NULL',
      `INSERT INTO staff VALUES (1, 7, 'Kim', NULL), (2, 7, 'Ann', '2026-01-01'), (3, 8, 'Bob', NULL)`,
    );
    const rule = Rule.unique('staff', 'email').where('org', 7);
    const names = [' KIM', 'ANN', 'BOB'];
    expect(await box.passing(rule, names)).toEqual(['ANN', 'BOB']);
    expect(await box.passing(rule.ignore(1), names)).toEqual(names);
  });
});
