/** What clients send: every kind of JSON, and a value that passes and one that nearly does for each format. */
// prettier-ignore
const scalars = [
  null, true, false, 0, 1, 2, 3, 5, 6, -1, 0.5, 1.5, 1e-7, 2 ** 53, 1e21, 1700000000000,
  '', ' ', ' a ', 'a', 'A', 'b', 'ab', 'abc', 'abcd', 'é', '❤️', '❤️❤️❤️', '😀😀', '\ud83d', 'a\n',
  '0', '1', '2', '01', '1.5', '-1', '1e3', '0x10', '8080', '99999', 'true', 'false', 'on', 'null', 'Low', 'draft', 'Draft',
  'kim@example.com', 'kim@example', ' kim@example.com', 'kím@example.com', 'example.com', 'https://example.com/a?b', 'http://localhost',
  '3b241101-e2bb-4255-8caf-4136c566a962', '3b241101-e2bb-1255-8caf-4136c566a962', '3b241101-e2bb-4255-0caf-4136c566a962',
  '507f1f77bcf86cd799439011', '0x7f1f77bcf86cd799439011', '2026-01-05', '2026-02-30', '2026-W02', '2026-01-05T10:00:00Z', '5 Jan 2026',
  '23:59', '2400', '{"a":1}', '{', 'aGk=', 'aGk.aGk.aGk', '#fff', 'fff', '10.0.0.1', '::1', '1.2.3', 'text/html', 'data:text/plain,a',
  'pt-PT', 'PT', 'pt', 'EUR', '+351912345678', '1000-100', '4111111111111111', 'Str0ng!pass', `0x${'a'.repeat(40)}`,
];

// prettier-ignore
const containers = [
  [], [[]], [['a']], [{}], [{}, {}], ['a', 'b'], ['a', 'a'], ['a', 'b', 'c'], [1, '1'], [1, 1], [null, null], ['a', 1], ['a', ''],
  {}, { a: 1 }, { a: null }, { 0: 'a' }, { city: 'Porto' }, { city: '' }, { city: 5 }, { city: 'Porto', more: 1 },
  [{ city: 'Porto' }], [{ city: 'Porto', more: 1 }], [{ city: 'Porto' }, { city: 5 }], [[{ city: 'Porto' }]], [[{ city: 5 }]], [{ city: 'Porto' }, null],
];

export const VALUES: readonly unknown[] = [
  undefined,
  ...scalars,
  ...containers,
  ...scalars.slice(0, 40).map((value) => [value]),
];
