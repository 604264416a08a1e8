import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { RuleDefinitionError } from '../../../lib/base/definition-error.js';
import { checkDateServices } from '../../../lib/rules/date/index.js';
import { readIso, readPieces } from '../../../lib/rules/date/read-text.js';
import { compile } from '../../../lib/validator/compile.js';
import type { CompileOptions } from '../../../lib/validator/options.js';
import { accepts } from '../accepts.js';

function read(value: unknown, options?: CompileOptions) {
  return compile({ value: 'date' }, options).validateSync({ value }).data?.value;
}

describe('date', () => {
  it.each([
    ...[
      '2026-01-05',
      '2026-1-5',
      '2026/01/05',
      '01/05/2026',
      '1/5/26',
      '05.01.2026',
      '05-01-2026',
      '20260105',
      20260105,
      '5th January 2026',
      'Jan. 5, 2026',
      '05-Jan-26',
      'Monday, January 5, 2026',
      '2026-W02-1',
      '2026-005',
    ].map((text) => [text, '2026-01-05T00:00Z']),
    ['2026-01', '2026-01-01T00:00Z'],
    ['0001-01-01', '0001-01-01T00:00Z'],
    ['2026-01-05T09:30:15.123456+02:00', '2026-01-05T07:30:15.123Z'],
    ['Mon, 05 Jan 2026 09:30:00 GMT', '2026-01-05T09:30Z'],
    ['Mon Jan 5 09:30:00 EST 2026', '2026-01-05T14:30Z'],
    ['1/5/2026, 9:30:00\u202fPM', '2026-01-05T21:30Z'],
    ['2026-07-05 12am Europe/Paris', '2026-07-04T22:00Z'],
    ['20260105T093000Z', '2026-01-05T09:30Z'],
    ['@1700000000', '2023-11-14T22:13:20Z'],
  ])('reads %j', (value, instant) => {
    expect(read(value)).toEqual(new Date(instant));
  });

  it.each([
    '2026-02-29',
    '2026-04-31',
    '2026-13-01',
    '0000-00-00',
    '13/13/2026',
    '31/04/2026',
    '2026-01-05 25:00',
    '2026-01-05 2026-01-06',
    '2026-01-05 Mars/Olympus',
    '2026-01-05 +999999999 years',
    'tomorrow',
    '09:30',
    'January 5',
    '2026',
    1700000000,
    true,
    new Date(NaN),
  ])('refuses %j', (value) => {
    expect(accepts('date', value)).toBe(false);
  });

  it('takes a Date, from any realm', () => {
    expect(read(new Date(5))).toEqual(new Date(5));
    expect(Number(read(runInNewContext('new Date(5)')))).toBe(5);
  });

  it('reads a slashed date day first when it can only be so, or when told to', () => {
    expect(read('19/11/2018')).toEqual(new Date('2018-11-19'));
    expect(read('02/11/2018')).toEqual(new Date('2018-02-11'));
    expect(read('02/11/2018', { dateOrder: 'dmy' })).toEqual(new Date('2018-11-02'));
    expect(read('11/19/2018', { dateOrder: 'dmy' })).toEqual(new Date('2018-11-19'));
    expect(read('2018/02/11', { dateOrder: 'dmy' })).toEqual(new Date('2018-02-11'));
  });

  it.each([
    ['2026-01-05', '2026-01-05T05:00Z'],
    ['2026-07-05', '2026-07-05T04:00Z'],
    ['2026-07-05T00:00Z', '2026-07-05T00:00Z'],
    ['2026-03-08 02:30', '2026-03-08T07:30Z'],
    ['2026-03-08 03:30', '2026-03-08T07:30Z'],
    ['2026-11-01 01:30', '2026-11-01T05:30Z'],
    ['2026-11-01 02:30', '2026-11-01T07:30Z'],
  ])('places %s in the timezone option', (value, instant) => {
    expect(read(value, { timezone: 'America/New_York' })).toEqual(new Date(instant));
  });

  it('has a fast path that agrees with the full reader', () => {
    const iso = fc.stringMatching(
      /^\d{4}-(0[1-9]|1[012])-([012]\d|3[01])([T ][01]\d:[0-5]\d(:[0-5]\d(\.\d{1,9})?)?(Z|[+-][01]\d:[0-5]\d)?)?$/,
    );
    fc.assert(
      fc.property(iso, (text) => {
        expect(readIso(text)).toBeDefined();
        expect(readIso(text)).toEqual(readPieces(text));
      }),
      { seed: 1, numRuns: 1000 },
    );
  });

  it('gives a valid Date for whatever it takes', () => {
    const schema = compile({ value: 'date' }, { timezone: 'Asia/Kathmandu' });
    const piece = fc.constantFrom(
      '2026-01-05',
      '31/12/9999',
      'feb',
      '29',
      '2024',
      '9pm',
      '24:00',
      '+999999999 days',
      '-200000 years',
      '99999 weekdays',
      'ago',
      'last day of',
      'next friday',
      'UTC',
      '@99999999999999999',
      ',',
      'Factory',
    );
    const outputs = fc
      .sample(fc.array(piece, { minLength: 1, maxLength: 4 }), { seed: 1, numRuns: 3000 })
      .map((pieces) => schema.validateSync({ value: pieces.join(' ') }).data?.value)
      .filter((output) => output !== undefined);
    expect(outputs.length).toBeGreaterThan(200);
    expect(outputs.filter((output) => Number.isNaN(Number(output)))).toEqual([]);
  });
});

describe('checkDateServices', () => {
  it.each([{ timezone: 'Mars/Olympus' }, { timezone: 2 }, { dateOrder: 'ymd' }, { now: new Date() }])(
    'refuses %j',
    (services) => {
      expect(() => checkDateServices(services as CompileOptions)).toThrow(RuleDefinitionError);
    },
  );

  it.each(['UTC', 'Asia/Kolkata', 'Asia/Calcutta', '+05:30'])('takes the zone %s', (timezone) => {
    expect(() => checkDateServices({ timezone, dateOrder: 'dmy' })).not.toThrow();
  });
});
