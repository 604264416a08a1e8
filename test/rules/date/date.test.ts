import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { DateTime } from 'luxon';
import { describe, expect, it } from 'vitest';
import { RuleDefinitionError } from '../../../lib/base/definition-error.js';
import { checkDateServices } from '../../../lib/rules/date/index.js';
import { isoInstant } from '../../../lib/rules/date/iso.js';
import { readDate, tidy } from '../../../lib/rules/date/read-date.js';
import { compile } from '../../../lib/validator/compile.js';
import type { CompileOptions } from '../../../lib/validator/options.js';
import { accepts } from '../accepts.js';
import { seeded } from '../../seed.js';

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
    ['2026-09-10 10:00 UTC+2', '2026-09-10T08:00Z'],
    ['2026-09-10 10:00 Etc/GMT+5', '2026-09-10T15:00Z'],
    ['2026-09-10 24:00', '2026-09-11T00:00Z'],
    ['2026-09-10 10:00:00 +0200 CEST', '2026-09-10T08:00Z'],
    ['2026-09-10T10:00+02:00[Europe/Paris]', '2026-09-10T08:00Z'],
    ['Thu Sep 10 2026 10:00:00 GMT+0200 (Central European Summer Time)', '2026-09-10T08:00Z'],
    ['10/Sep/2026:10:00:00 +0200', '2026-09-10T08:00Z'],
    ['September 10th, 2026 at 9:30 p.m.', '2026-09-10T21:30Z'],
    ['10.9.2026 10.30', '2026-09-10T10:30Z'],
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
    '20266-01-15',
    '2026-09-101',
    'Sep 10, 202',
    '1/2/3',
    '26-01-05',
    '2026-09-10a',
    '2026-09-10T',
    '2026-09-10-11',
    '2026-09-10 2027',
    '2026-09-10 9:30p',
    '2026-09-10 13:00 pm',
    '2026-09-10 24:59:59',
    '2026-09-10 10:30:60',
    '2026-09-10 10:00 +130',
    '2026-09-10 10:00 +01:00 junk',
    '2026-09-10 10:00 IST',
    'Wed, 10 Sep 2026',
    '2025-W53-1',
    '2026-366',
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

  it.each(['/', '-', '.'].flatMap((gap) => ['26', '2026'].map((year) => ['05', '01', year].join(gap))))(
    'reads %s by dateOrder',
    (text) => {
      expect(read(text, { dateOrder: 'dmy' })).toEqual(new Date('2026-01-05'));
      expect(read(text, { dateOrder: 'mdy' })).toEqual(new Date('2026-05-01'));
    },
  );

  it('tries its own format first', () => {
    const schema = compile({ value: 'date:d/m/Y' }, { dateOrder: 'mdy' });
    const outputs = ['05/01/2026', '2026-01-05', '31/04/2026'].map(
      (value) => schema.validateSync({ value }).data?.value,
    );
    expect(outputs).toEqual([new Date('2026-01-05'), new Date('2026-01-05'), undefined]);
    expect(() => compile({ value: 'date:YYYY-MM-DD' })).toThrow(RuleDefinitionError);
  });

  const iso = fc.stringMatching(
    /^\d{4}-(0\d|1[0-3])-[0-3]\d([T ]([01]\d|2[0-35]):[0-6]\d(:[0-6]\d(\.\d{1,9})?)?(Z|[+-][012]\d:[0-6]\d)?)?$/,
  );
  const readSlowly = (text: string) => {
    const moment = readDate(tidy(text), undefined);
    return moment ? moment.wall - Number(moment.zone ?? 0) : NaN;
  };
  const slip = fc.tuple(fc.nat(), fc.constantFrom(...'0159-:.+ TZap/x', ''), fc.nat(1));

  it('has a fast path that agrees with the full reader', () => {
    fc.assert(
      fc.property(iso, slip, (text, [place, char, cut]) => {
        expect(isoInstant(text, 0)).toBe(readSlowly(text));
        const at = place % (text.length + 1);
        const slipped = text.slice(0, at) + char + text.slice(at + cut);
        expect([NaN, readSlowly(slipped)]).toContainEqual(isoInstant(slipped, 0));
      }),
      { seed: seeded(1), numRuns: 3000 },
    );
  });

  const instant = fc.integer({ min: 0, max: 3e9 }).map((seconds) => seconds * 1000);
  const spelling = fc.constantFrom(
    "yyyy-MM-dd'T'HH:mm:ssZZ",
    'yyyy/M/d H:mm:ss ZZZ',
    'ccc, dd LLL yyyy HH:mm:ss ZZZ',
    "cccc, LLLL d, yyyy 'at' h:mm:ss a ZZ",
    "dd.MM.yy HH:mm:ss 'UTC'Z",
    'M/d/yyyy, h:mm:ss a ZZ',
    "kkkk-'W'WW-c'T'HH:mm:ssZZ",
    "yyyyMMdd'T'HHmmssZZZ",
  );
  const written = fc
    .tuple(instant, spelling, fc.constantFrom('UTC+2', 'UTC+5:30', 'UTC-11'))
    .map(([time, format, zone]) => ({
      time,
      text: DateTime.fromMillis(time + 864e5, { zone, locale: 'en-US' }).toFormat(format),
    }));

  it('reads back what luxon writes, and refuses it with a stray letter anywhere', () => {
    fc.assert(
      fc.property(written, fc.nat(), fc.constantFrom(...'bjkqx'), ({ time, text }, place, letter) => {
        expect(read(text)).toEqual(new Date(time + 864e5));
        const at = place % (text.length + 1);
        expect(read(text.slice(0, at) + letter + text.slice(at))).toBeUndefined();
      }),
      { seed: seeded(1), numRuns: 1500 },
    );
  });

  it.each(['America/New_York', 'Australia/Lord_Howe', 'Africa/Casablanca', 'Pacific/Apia'])(
    'finds the moment at which the clocks of %s show a time',
    (timezone) => {
      const schema = compile({ value: 'date' }, { timezone });
      const clock = (time: number) =>
        DateTime.fromMillis(time, { zone: timezone }).toFormat('yyyy-MM-dd HH:mm');
      // Every 200 minutes of a year, so that each change of the clocks is met from both sides.
      for (let time = Date.UTC(2011, 1); time < Date.UTC(2012, 1); time += 12e6) {
        const found = Number(schema.validateSync({ value: clock(time) }).data?.value);
        if (found !== time) expect([found < time, clock(found)]).toEqual([true, clock(time)]);
      }
    },
  );
});

describe('iso_datetime', () => {
  it('stays text, or is a Date beside date', () => {
    const value = '2026-01-05t09:30:00.5+01:00';
    const { data } = compile({ a: 'iso_datetime', b: 'iso_datetime|date' }).validateSync({
      a: value,
      b: value,
    });
    expect(data).toEqual({ a: value, b: new Date('2026-01-05T08:30:00.5Z') });
    expect([accepts('iso_datetime', new Date()), accepts('iso_datetime|date', new Date())]).toEqual([
      false,
      true,
    ]);
  });

  it.each([
    '2026-01-05',
    '2026-01-05T09:30Z',
    '2026-01-05 09:30:00Z',
    '2026-02-30T09:30:00Z',
    '2026-01-05T24:00:00Z',
  ])('refuses %s', (value) => expect(accepts('iso_datetime|date', value)).toBe(false));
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
