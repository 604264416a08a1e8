import fc from 'fast-check';
import { DateTime } from 'luxon';
import { describe, expect, it } from 'vitest';
import { LETTERS } from '../../../lib/rules/date/format-letters.js';
import { fitsFormat, parseFormat, readFormat } from '../../../lib/rules/date/format.js';
import { compile } from '../../../lib/validator/compile.js';
import { accepts } from '../accepts.js';
import { seeded } from '../../seed.js';

describe('date_format', () => {
  it.each([
    ['Y-m-d', '2024-02-29', '2026-02-29'],
    ['j/n/y', '5/1/26', '05/01/26'],
    ['"D, d M Y"', 'Mon, 05 Jan 2026', 'Tue, 05 Jan 2026'],
    ['l jS F Y', 'Sunday 11th January 2026', 'Sunday 11st January 2026'],
    ['H:i', '23:59', '24:00'],
    ['G:i:s', '9:30:00', '9:30:60'],
    ['g:i A', '12:05 AM', '13:05 PM'],
    ['h:i a', '09:30 pm', '09:30 PM'],
    ['s.v', '05.120', '05.12'],
    ['H:i:s.u', '09:30:05.123456', '09:30:05.123'],
    ['Y z L', '2024 365 1', '2026 365 0'],
    ['o-\\WW-N', '2026-W53-7', '2025-W53-7'],
    ['Y-m-d w t', '2026-02-01 0 28', '2026-02-01 0 31'],
    ['X x', '+2026 2026', '2026 2026'],
    ['H:i e', '09:30 Europe/Paris', '09:30 Europe/Nowhere'],
    ['H:i T', '09:30 CEST', '09:30 Europe/Paris'],
    ['H:iO', '09:30+0530', '09:30+05:30'],
    ['H:iP', '09:30+00:00', '09:30Z'],
    ['H:ip', '09:30Z', '09:30+00:00'],
    ['H:i Z B', '12:00 3600 500', '12:00 0 500'],
    ['Y-m-d e I', '2026-07-05 Europe/Paris 1', '2026-01-05 Europe/Paris 1'],
    ['c', '2026-01-05T09:30:00+02:00', '2026-01-05T09:30:00'],
    ['r', 'Mon, 05 Jan 2026 09:30:00 +0200', 'Mon, 05 Jan 2026 09:30:00'],
    ['U', 1700000000, '17e8'],
    ['m', 5, 13],
    ['Y-m,Y-m-d', '2026-01-05', '2026'],
  ])('%s takes %j but not %j', (format, good, bad) => {
    expect([good, bad].map((value) => accepts(`date_format:${format}`, value))).toEqual([true, false]);
  });

  it('keeps the text, even beside date', () => {
    const result = compile({ value: 'date|date_format:Y-m-d' }).validateSync({ value: '2026-01-05' });
    expect(result.data).toEqual({ value: '2026-01-05' });
  });

  it("refuses another library's tokens", () => {
    expect(() => compile({ value: 'date_format:YYYY-MM-DD' })).toThrow(/Y-m-d/);
  });

  it('reads back whatever luxon writes', () => {
    const formats = fc.constantFrom(
      ['Y-m-d\\TH:i:s.vP', "yyyy-MM-dd'T'HH:mm:ss.SSSZZ"],
      ['D, j M Y g:i:s.v A O', 'ccc, d LLL yyyy h:mm:ss.SSS a ZZZ'],
      ['l F d Y G:i:s.v P', 'cccc LLLL dd yyyy H:mm:ss.SSS ZZ'],
      ['o-W-N H:i:s.v P', 'kkkk-WW-c HH:mm:ss.SSS ZZ'],
    );
    fc.assert(
      fc.property(
        formats,
        fc.integer({ min: -3e13, max: 2e14 }),
        fc.constantFrom('UTC', 'UTC+5:30', 'UTC-11'),
        ([ours, theirs], instant, zone) => {
          const text = DateTime.fromMillis(instant, { zone, locale: 'en-US' }).toFormat(theirs);
          expect(fitsFormat(parseFormat(ours), text)).toBe(true);
          const parts = readFormat(parseFormat(ours), text);
          expect(Number(parts?.wall) - Number(parts?.zone)).toBe(instant);
        },
      ),
      { seed: seeded(1), numRuns: 500 },
    );
  });

  it('gives a verdict for any format and any text', () => {
    const samples = [
      '0',
      '1',
      '07',
      '31',
      '99',
      '366',
      '2026',
      '-999999',
      '9999999999999',
      'Mon',
      'May',
      'pm',
      'th',
      'Z',
      '+24:00',
      'Asia/Tokyo',
      '\\',
      '\ud800',
    ];
    const pair = fc.tuple(
      fc.constantFrom(...Object.keys(LETTERS), ...'cr\\!|$'),
      fc.constantFrom(...samples),
    );
    let fitting = 0;
    fc.assert(
      fc.property(fc.array(pair, { minLength: 1, maxLength: 3 }), (pairs) => {
        const format = parseFormat(pairs.map(([letter]) => letter).join(' '));
        const text = pairs.map(([, sample]) => sample).join(' ');
        if (!fitsFormat(format, text)) return;
        fitting++;
        expect(readFormat(format, text)?.wall).toSatisfy(Number.isFinite);
        expect(fitsFormat(format, `${text}\n`)).toBe(false);
      }),
      { seed: seeded(1), numRuns: 20_000 },
    );
    expect(fitting).toBeGreaterThan(300);
  });
});
