import { type ColumnType, decimal, integer, oneOf, opaque, text, truthOf, uuid } from './column-types.js';
import { date, time, timestamp } from './date-types.js';
import type { Dialect } from './dialect.js';

const TYPES: readonly [RegExp, ColumnType][] = [
  [/^smallint$/, integer(16)],
  [/^integer$/, integer(32)],
  [/^bigint$/, integer(64)],
  [/^numeric$/, decimal],
  [/^(?:real|double precision)$/, { ...decimal, uncertain: true }],
  [/^(?:character|character varying|text|citext)$/, text],
  [/^boolean$/, { hold: truthOf }],
  [
    /^uuid$/,
    {
      hold: (value, zone) =>
        uuid.hold(typeof value === 'string' ? value.replace(/^{(.*)}$/, '$1') : value, zone),
    },
  ],
  [/^date$/, date],
  [/^timestamp/, timestamp],
  [/^time without/, time],
];

const RELATION = `to_regclass(concat(quote_ident($1) || '.', quote_ident($2)))`;

export const postgres: Dialect = {
  // A whole column of values is one array parameter.
  capacity: Infinity,
  abortsTransaction: true,

  typeOf: ({ type, labels }) =>
    labels ? oneOf(labels) : (TYPES.find(([name]) => name.test(type))?.[1] ?? opaque),

  candidates({ table, columns, rows }, bind) {
    // The outer COALESCE gives the parameter the column's own type, and the inner one unwraps a domain.
    const arrays = columns.map(
      ({ quoted }, at) =>
        `COALESCE(${bind(rows.map((row) => row[at]))}, ARRAY(SELECT COALESCE(t.${quoted}, NULL) FROM ${table} t WHERE FALSE))`,
    );
    return `unnest(${arrays.join(', ')}) WITH ORDINALITY v(${columns.map((_, at) => `k${at}`).join(', ')}, n)`;
  },

  // Without this the planner hashes a whole table for a thousand values. For far more, that is the quicker way.
  hint: (column, rows) => (rows > 1 && rows <= 5000 ? `${column} = ANY($1)` : undefined),

  // Class 22 is "data exception". A division by zero can only be a view's own fault.
  refusesValue: ({ code }) => typeof code === 'string' && code.startsWith('22') && code !== '22012',

  columns: (run, { schema, name }) =>
    run(
      `SELECT n.nspname AS schema, a.attname AS name,
         CASE WHEN b.typname = 'citext' THEN 'citext' ELSE format_type(b.oid, NULL) END AS type,
         (SELECT json_agg(enumlabel) FROM pg_enum WHERE enumtypid = b.oid) AS labels
       FROM pg_attribute a
       JOIN pg_class c ON c.oid = a.attrelid
       JOIN pg_namespace n ON n.oid = c.relnamespace
       JOIN pg_type d ON d.oid = a.atttypid
       JOIN pg_type b ON b.oid = COALESCE(NULLIF(d.typbasetype, 0), d.oid)
       WHERE a.attrelid = ${RELATION} AND a.attnum > 0 AND NOT a.attisdropped`,
      [schema ?? null, name],
    ),

  uniqueIndexes: (run, { schema, name }) =>
    run(
      `SELECT x.relname AS index, n.nspname AS schema, c.relname AS table, a.attname AS column,
         pg_get_indexdef(i.indexrelid, k, TRUE) AS expression, i.indpred IS NOT NULL AS partial
       FROM pg_index i
       JOIN pg_class x ON x.oid = i.indexrelid
       JOIN pg_class c ON c.oid = i.indrelid
       JOIN pg_namespace n ON n.oid = c.relnamespace
       CROSS JOIN generate_series(1, i.indnkeyatts) k
       LEFT JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum = i.indkey[k - 1]
       WHERE i.indisunique AND (c.oid = ${RELATION} OR c.oid IN (SELECT relid FROM pg_partition_tree(${RELATION})))`,
      [schema ?? null, name],
    ),
};
