import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { compile } from '../../../lib/validator/compile.js';
import { accepts } from '../accepts.js';

const NAMES = [
  'UTC',
  'Asia/Kolkata',
  'Asia/Calcutta',
  'Europe/Kyiv',
  'Europe/Kiev',
  'Atlantic/Azores',
  'GMT',
  'europe/kyiv',
  '+02:00',
  'constructor',
];

it.each([
  ['timezone', NAMES.slice(0, 6)],
  ['timezone:all', ['UTC', 'Asia/Kolkata', 'Europe/Kyiv', 'Atlantic/Azores']],
  ['timezone:all_with_bc', NAMES.slice(0, 7)],
  ['timezone:Europe', ['Europe/Kyiv']],
  ['timezone:UTC', ['UTC']],
  ['timezone:per_country,pt', ['Atlantic/Azores']],
])('%s takes its own names', (rules, names) => {
  expect(NAMES.filter((name) => accepts(rules, name))).toEqual(names);
});

it('takes every zone that Intl lists, and the fixed offsets that a browser may report', () => {
  const schema = compile({ value: 'timezone' });
  const names = [...Intl.supportedValuesOf('timeZone'), 'America/Montreal', 'Etc/GMT+5', 'Etc/UTC'];
  expect(names.filter((value) => !schema.validateSync({ value }).valid)).toEqual([]);
  expect(['US/Eastern', 'Etc/Unknown', 'Factory'].filter((name) => accepts('timezone', name))).toEqual([]);
});

it('reads String(new Date()) as it is written in every zone', () => {
  const instants = [
    '1985-07-01T10:20:30Z',
    '2015-01-15T00:00:00Z',
    '2026-02-10T05:15:00Z',
    '2026-07-10T23:59:59Z',
  ];
  // In a process of its own, since the zone belongs to the whole process.
  const script = `console.log(JSON.stringify(Intl.supportedValuesOf('timeZone').flatMap((zone) => {
    process.env.TZ = zone;
    return ${JSON.stringify(instants)}.map((instant) => [String(new Date(instant)), Date.parse(instant)]);
  })))`;
  const written: [string, number][] = JSON.parse(
    execFileSync(process.execPath, ['-e', script], { encoding: 'utf8' }),
  );
  expect(written.some(([text]) => /\(GMT\+\d/.test(text))).toBe(true);
  const schema = compile({ value: 'date' });
  expect(
    written.filter(([value, time]) => schema.validateSync({ value }).data?.value?.getTime() !== time),
  ).toEqual([]);
});

it.each([
  '+03',
  'UTC+03:00',
  'غرينتش+٠٣:٠٠',
  'Москва, стандартное время',
  'Russia TZ 2 Standard Time',
  'ora (standard) 3',
])('takes the offset of a date whose zone is named (%s)', (name) => {
  const { data } = compile({ value: 'date' }).validateSync({
    value: `Tue Feb 10 2026 08:15:00 GMT+0300 (${name})`,
  });
  expect(data).toEqual({ value: new Date('2026-02-10T05:15:00Z') });
});

it.each(['timezone:Mars', 'timezone:per_country', 'timezone:per_country,ZZ', 'timezone:Europe,PT'])(
  'refuses the definition %s',
  (rules) => {
    expect(() => compile({ value: rules })).toThrow(/value/);
  },
);
