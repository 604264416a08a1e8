import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Rule } from '../../lib/core.js';
import { TypeOrmDatabase } from '../../lib/typeorm.js';
import { engines, Sandbox } from './engines.js';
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
    },
  );

  it("follows each transaction's search path, where the tenants' tables differ", async () => {
    await box.run('CREATE TABLE codes (code int)', 'INSERT INTO codes VALUES (1)');
    await other.run('CREATE TABLE codes (code text)', `INSERT INTO codes VALUES ('a')`);
    const within = ({ schema }: Sandbox) =>
      box.dataSource.transaction(async (manager) => {
        await manager.query(`SET LOCAL search_path = ${schema}`);
        return box.passing('exists:codes,code', [1, 'a'], { database: new TypeOrmDatabase(manager) });
      });
    expect(await Promise.all([box, other, box, other].map(within))).toEqual([[1], ['a'], [1], ['a']]);
    expect([await within(box), await within(other)]).toEqual([[1], ['a']]);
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

  it('gives an error for a missing permission, and leaves the transaction usable', async () => {
    await box.run('CREATE TABLE secrets (word text)', `GRANT USAGE ON SCHEMA ${box.schema} TO pg_monitor`);
    await box.dataSource.transaction(async (manager) => {
      await manager.query('SET LOCAL ROLE pg_monitor');
      const check = box.passing('unique:secrets,word', ['a'], { database: new TypeOrmDatabase(manager) });
      await expect(check).rejects.toThrow(/permission denied/);
      expect(await manager.query('SELECT 1 AS n')).toEqual([{ n: 1 }]);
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
