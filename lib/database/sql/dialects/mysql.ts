import { join, type SqlPart, quoted, raw, sql, Sql } from '../statement.js';
import {
  type ColumnType,
  decimal,
  flag,
  integer,
  json,
  opaque,
  sized,
  text,
  uuid,
} from '../types/column-types.js';
import { date, time, timestamp } from '../types/date-types.js';
import { type Column, type SqlDialect, type IndexPart, type Values } from './dialect.js';
import { expressionPart, gather } from './indexes.js';

interface ColumnRow {
  readonly schema: string;
  readonly name: string;
  readonly type: string;
  readonly definition: string;
  readonly charset: string | null;
  readonly collation: string | null;
  readonly generated: string | null;
}

interface PartRow {
  readonly index: string;
  /** That of its column, if it has one. */
  readonly name: string | null;
  readonly prefix: number | bigint | string | null;
  /** Its expression, if it has none. */
  readonly generated: string | null;
}

const BITS: Readonly<Record<string, number>> = { smallint: 16, year: 16, mediumint: 24, int: 32, bigint: 64 };

const TYPES: readonly [RegExp, ColumnType][] = [
  [/^bit$/, flag(integer(64, true))],
  [/^decimal$/, decimal],
  [/^float$/, { hold: sized(1e-44, 3.4e38).hold }],
  [/^double$/, { hold: sized(1e-322, Number.MAX_VALUE).hold }],
  // MariaDB's JSON is text, so the JSON of an object may be in any such column.
  [/^longtext$/, { ...text, holdObject: json.holdObject }],
  [/char$|text$|^enum$|^set$/, text],
  [/^json$/, json],
  [/^uuid$/, uuid],
  [/^date$/, date],
  [/^(?:datetime|timestamp)$/, timestamp],
  [/^time$/, time],
];

const quote = (name: string): Sql => quoted('`', name);

function typeOf({ type, definition }: ColumnRow): ColumnType {
  const isUnsigned = / unsigned/.test(definition);
  // This is also what a boolean is stored as.
  if (type === 'tinyint') return flag(integer(8, isUnsigned));
  if (Object.hasOwn(BITS, type)) return integer(BITS[type], isUnsigned);
  return TYPES.find(([name]) => name.test(type))?.[1] ?? opaque;
}

function collated(value: Sql, { charset, collation }: ColumnRow): Sql {
  return charset ? sql`CONVERT(${value} USING ${raw(charset)}) COLLATE ${raw(`${collation}`)}` : value;
}

function typing(row: ColumnRow, { family }: ColumnType): Column['typed'] {
  if (row.type === 'float' || row.type === 'json') return castTo(row.type);
  if (row.type === 'time') return castTo('TIME(6)');
  // A number compared with text is compared as a double, which cannot tell big keys apart.
  if (row.type === 'decimal') return castTo('DECIMAL(65,30)');
  if (family === 'number') return castTo('DECIMAL(20,0)');
  if (!row.charset || /^utf(?:8mb4|16|32)/.test(row.charset)) return (value) => collated(value, row);
  // A character that the column's character set lacks becomes a question mark, and must match nothing.
  const bytes = (source: Sql): Sql => sql`HEX(CONVERT(${source} USING utf8mb4))`;
  return (value) => {
    const converted = collated(value, row);
    return sql`IF(${bytes(converted)} = ${bytes(value)}, ${converted}, NULL)`;
  };
}

/** ASCII is the same in every character set, and a safe integer is exact even as a double. */
function bareTest({ type, charset }: ColumnRow): Column['takesBare'] {
  if (type.endsWith('int')) return Number.isSafeInteger;
  const isText = /char$|text$/.test(type) && /^(?:utf8|latin1|ascii)/.test(charset ?? '');
  return isText ? (value) => typeof value === 'string' && /^[ -~]*$/.test(value) : undefined;
}

function castTo(type: string): Column['typed'] {
  return (value) => sql`CAST(${value} AS ${raw(type)})`;
}

/** In a prepared statement, MySQL would take these for text. */
function bound(value: unknown): SqlPart {
  if (value instanceof Date) return sql`CAST(${value} AS DATETIME(6))`;
  return value instanceof Uint8Array ? sql`CAST(${value} AS BINARY)` : { value };
}

function columnOf(row: ColumnRow): Column {
  const type = typeOf(row);
  return { name: row.name, type, typed: typing(row, type), takesBare: bareTest(row) };
}

function partOf(row: PartRow, columns: readonly ColumnRow[]): IndexPart {
  const names = columns.map(({ name }) => name);
  const column = columns.find(({ name }) => name === row.name);
  // MySQL escapes the quotes of a literal once more than SQL would.
  const expression = (column ?? row).generated?.replace(/(?<=_\w+)\\'(.*?)\\'/g, "'$1'");
  if (!column) return expressionPart(expression ?? 'NULL', names);

  const stored = quote(column.name).text;
  const part: IndexPart = expression
    ? expressionPart(expression, names, { column: column.name, stored })
    : { column: column.name, reads: [column.name] };
  const written = part.compares ? collated(raw(part.compares.written), column).text : stored;
  if (row.prefix === null || (expression && !part.compares))
    return { ...part, compares: part.compares && { stored, written } };
  // No index serves the comparison of prefixes, so it is made only for a value that fills one.
  const length = Number(row.prefix);
  const prefix = `LEFT(${written}, ${length})`;
  const compares = {
    stored: `LEFT(${stored}, ${length})`,
    written: expression ? prefix : `IF(CHAR_LENGTH(${written}) >= ${length}, ${prefix}, NULL)`,
  };
  return { ...part, compares, scrambles: true };
}

/** MySQL 8 runs out of stack on one long union, so a batch is a union of unions of this length. */
const MAX_UNION = 1000;

function union(lists: readonly Values[], from: number, to: number): Sql {
  // One flat list, since a template for each row is slow for a batch of thousands.
  const parts: SqlPart[] = [
    `(SELECT ${from + 1} rb_n`,
    ...lists.flatMap((list, at) => [', ', bound(list[from]), ` rb_${at}`]),
  ];
  for (let row = from + 1; row < to; row++) {
    parts.push(` UNION ALL SELECT ${row + 1}`);
    for (const list of lists) parts.push(', ', bound(list[row]));
  }
  return sql`${new Sql(parts)})`;
}

export const mysql: SqlDialect = {
  capacity: 65_535,
  placeholder: () => '?',
  quote,
  bind: (value) => new Sql([bound(value)]),

  async describe(run, { schema, name }) {
    const isOurs = sql`table_schema = ${schema ?? raw('DATABASE()')} AND table_name = ${name}`;
    // Only MySQL has indexes on expressions, and only it reads the comment with its version.
    const rows = await run<(ColumnRow & { readonly index: null }) | PartRow>(
      sql`SELECT table_schema AS ${quote('schema')}, column_name AS name, data_type AS type,
        column_type AS definition, character_set_name AS charset, collation_name AS ${quote('collation')},
        generation_expression AS ${quote('generated')}, NULL AS ${quote('index')}, NULL AS prefix,
        ordinal_position AS place
      FROM information_schema.columns WHERE ${isOurs}
      UNION ALL SELECT NULL, column_name, NULL, NULL, NULL, NULL, COALESCE(/*!80013 expression, */ NULL),
        index_name, sub_part, seq_in_index
      FROM information_schema.statistics WHERE ${isOurs} AND non_unique = 0 ORDER BY place`,
    ).then(decoded);
    const columns = rows.filter((row) => row.index === null);
    if (columns.length === 0) return undefined;
    const head = { schema: columns[0].schema, table: name };
    const parts = rows
      .filter((row) => row.index !== null)
      .map((row) => ({
        ...head,
        name: row.index,
        primary: row.index === 'PRIMARY',
        part: partOf(row, columns),
      }));
    return { schema: head.schema, columns: columns.map(columnOf), indexes: gather(parts) };
  },

  candidates(lists) {
    const count = lists[0].length;
    if (count <= MAX_UNION) return sql`${union(lists, 0, count)} c`;
    const groups: Sql[] = [];
    for (let from = 0; from < count; from += MAX_UNION)
      groups.push(sql`SELECT * FROM ${union(lists, from, Math.min(count, from + MAX_UNION))} g`);
    return sql`(${join(groups, ' UNION ALL ')}) c`;
  },

  // Merged, the values would be cached by the connection's collation, and `TEA` would get the answer for `tea`.
  fence: ' LIMIT 4294967295',
};

/** Some drivers give the catalogue's text as bytes. */
function decoded<Row extends object>(rows: Row[]): Row[] {
  const decode = (value: unknown): unknown =>
    value instanceof Uint8Array ? Buffer.from(value).toString() : value;
  return rows.map(
    (row) => Object.fromEntries(Object.entries(row).map(([key, value]) => [key, decode(value)])) as Row,
  );
}
