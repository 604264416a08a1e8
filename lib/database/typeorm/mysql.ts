import { type ColumnType, decimal, flag, integer, opaque, text, uuid } from './column-types.js';
import { date, time, timestamp } from './date-types.js';
import type { Dialect } from './dialect.js';

const BITS: Readonly<Record<string, number>> = { smallint: 16, year: 16, mediumint: 24, int: 32, bigint: 64 };

const TYPES: readonly [RegExp, ColumnType][] = [
  [/^(?:boolean|bit)$/, flag(integer(64, true))],
  [/^decimal$/, decimal],
  [/^(?:float|double)$/, { hold: decimal.hold }],
  [/char$|text$|^enum$|^set$/, text],
  [/^uuid$/, uuid],
  [/^date$/, date],
  [/^(?:datetime|timestamp)$/, timestamp],
  [/^time$/, time],
];

/** "Illegal mix of collations" and its kin: the text has a character that the column's character set lacks. */
const UNCONVERTIBLE: readonly unknown[] = [1267, 1270, 1271, 3988];

const TABLE = 'table_schema = COALESCE(?, DATABASE()) AND table_name = ?';

export const mysql: Dialect = {
  capacity: 65_535,

  typeOf({ type, unsigned }) {
    const isUnsigned = Number(unsigned) === 1;
    // This is also what a boolean is stored as.
    if (type === 'tinyint') return flag(integer(8, isUnsigned));
    if (Object.hasOwn(BITS, type)) return integer(BITS[type], isUnsigned);
    return TYPES.find(([name]) => name.test(type))?.[1] ?? opaque;
  },

  candidates({ table, columns, rows }, bind) {
    // The first branch has no rows. It gives the union the column's collation, which VALUES cannot take on.
    const head = columns.map(
      ({ quoted, type }, at) => `${type.family === 'text' ? `t.${quoted}` : 'NULL'} k${at}`,
    );
    const branches = rows.map(
      (row, n) => `SELECT ${n + 1},${row.map((value, at) => bind(value, columns[at].type)).join()}`,
    );
    return `(SELECT 0 n, ${head.join(', ')} FROM ${table} t WHERE FALSE UNION ALL ${branches.join(' UNION ALL ')}) v`;
  },

  // A number compared with text is compared as a double, which cannot tell big keys apart.
  parameter: (placeholder, value, { family }) =>
    family === 'number' && typeof value === 'string' ? `CAST(${placeholder} AS DECIMAL(65,30))` : placeholder,

  refusesValue: ({ errno }) => UNCONVERTIBLE.includes(errno),

  columns: (run, { schema, name }) =>
    run(
      `SELECT table_schema AS \`schema\`, column_name AS name, column_type LIKE '%unsigned%' AS \`unsigned\`,
         data_type AS type
       FROM information_schema.columns WHERE ${TABLE}`,
      [schema ?? null, name],
    ),

  uniqueIndexes: (run, { schema, name }) =>
    run(
      `SELECT index_name AS \`index\`, table_schema AS \`schema\`, table_name AS \`table\`, column_name AS \`column\`
       FROM information_schema.statistics WHERE ${TABLE} AND non_unique = 0`,
      [schema ?? null, name],
    ),
};
