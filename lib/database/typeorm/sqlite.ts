import type { Scalar } from '../../definition/database.js';
import { type ColumnType, decimal, flag, integer, opaque, text } from './column-types.js';
import { date, timestamp } from './date-types.js';
import type { Dialect } from './dialect.js';

/** SQLite has no date type. This is the text that TypeORM writes: UTC, with milliseconds. */
const datetime: ColumnType = {
  family: 'moment',
  hold(value, timezone): Scalar | undefined {
    const held = timestamp.hold(value, timezone);
    const instant =
      typeof held === 'string' ? new Date(`${held.replace(' ', 'T')}Z`) : (held as Date | undefined);
    return instant?.toISOString().slice(0, -1).replace('T', ' ');
  },
};

/** The column's affinity converts what it can, and nothing is refused. */
const any: ColumnType = {
  hold: (value, timezone) => (typeof value === 'number' ? value : opaque.hold(value, timezone)),
};

// The first two follow SQLite's own reading of a declared type.
const TYPES: readonly [RegExp, ColumnType][] = [
  [/int/i, integer(64)],
  [/char|clob|text/i, text],
  [/^(?:real|floa|doub|dec)/i, decimal],
  [/^bool/i, flag(integer(64))],
  [/^date$/i, date],
  [/^(?:datetime|timestamp)/i, datetime],
];

export const sqlite: Dialect = {
  capacity: 32_766,

  typeOf: ({ type }) => TYPES.find(([name]) => name.test(type))?.[1] ?? any,

  candidates({ columns, rows }, bind) {
    const names = columns.map((_, at) => `column${at + 2} k${at}`);
    const values = rows.map((row, n) => `(${n + 1},${row.map((value) => bind(value)).join()})`);
    return `(SELECT column1 n, ${names.join(', ')} FROM (VALUES ${values.join()})) v`;
  },

  // The plus takes away the value's affinity, so that the column's applies. An instant may also have been
  // written by `datetime('now')` or by `toISOString()`.
  equals: (column, value, { family }) =>
    family === 'moment'
      ? `${column} IN (${value}, replace(${value}, '.000', ''), replace(${value}, ' ', 'T') || 'Z')`
      : `${column} = +${value}`,

  columns: (run, { schema, name }) =>
    run(
      `SELECT d.name AS "schema", c.name, c.type FROM pragma_database_list d, pragma_table_xinfo(?, d.name) c
       WHERE d.name = COALESCE(?, d.name) ORDER BY d.seq`,
      [name, schema ?? null],
    ),

  uniqueIndexes: (run, { schema = 'main', name }) =>
    run(
      `SELECT i.name AS "index", ? AS "schema", ? AS "table", c.name AS "column", i.partial,
         (SELECT substr(sql, instr(sql, '(')) FROM sqlite_master WHERE name = i.name) AS expression
       FROM pragma_index_list(?, ?) i, pragma_index_info(i.name, ?) c WHERE i."unique"`,
      [schema, name, name, schema, schema],
    ),
};
