import { type Part, quoted, raw, sql, Sql } from '../statement.js';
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
import { type Column, type Dialect, type IndexPart, positionsOf, type TableName } from './dialect.js';
import { expressionPart, gather } from './indexes.js';

interface ColumnRow {
  readonly schema: string;
  readonly name: string;
  readonly type: string;
  readonly definition: string;
  readonly charset: string | null;
  readonly collation: string | null;
  readonly generated: string | null;
  readonly layout: string;
  readonly indexes: string;
}

/** Read whole, because only MySQL has `EXPRESSION`. */
interface IndexRow {
  readonly INDEX_NAME: string;
  readonly COLUMN_NAME: string | null;
  readonly SUB_PART: number | bigint | string | null;
  readonly EXPRESSION?: string | null;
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

function typed(value: Sql, row: ColumnRow): Sql {
  if (row.type === 'float' || row.type === 'json') return sql`CAST(${value} AS ${raw(row.type)})`;
  if (row.type === 'time') return sql`CAST(${value} AS TIME(6))`;
  // A number compared with text is compared as a double, which cannot tell big keys apart.
  if (row.type === 'decimal') return sql`CAST(${value} AS DECIMAL(65,30))`;
  if (typeOf(row).family === 'number') return sql`CAST(${value} AS DECIMAL(20,0))`;
  const converted = collated(value, row);
  if (!row.charset || /^utf(?:8mb4|16|32)/.test(row.charset)) return converted;
  // A character that the column's character set lacks becomes a question mark, and must match nothing.
  const bytes = (source: Sql): Sql => sql`HEX(CONVERT(${source} USING utf8mb4))`;
  return sql`IF(${bytes(converted)} = ${bytes(value)}, ${converted}, NULL)`;
}

/** In a prepared statement, MySQL would take these for text. */
function bound(value: unknown): Part {
  if (value instanceof Date) return sql`CAST(${value} AS DATETIME(6))`;
  return value instanceof Uint8Array ? sql`CAST(${value} AS BINARY)` : { value };
}

function columnOf(row: ColumnRow): Column {
  return { name: row.name, type: typeOf(row), typed: (value) => typed(value, row) };
}

function entriesOf(view: 'columns' | 'statistics', { schema, name }: TableName): Sql {
  return sql`information_schema.${raw(view)} WHERE table_schema = ${schema ?? raw('DATABASE()')} AND table_name = ${name}`;
}

/** A sum, because GROUP_CONCAT is cut off at a length that the server sets. */
function checksum(facts: string, entries: Sql): Sql {
  return sql`(SELECT CONCAT(COALESCE(SUM(CRC32(CONCAT_WS(',', ${raw(facts)}))), 0)) FROM ${entries})`;
}

function partOf(row: IndexRow, columns: readonly ColumnRow[]): IndexPart {
  const names = columns.map(({ name }) => name);
  const column = columns.find(({ name }) => name === row.COLUMN_NAME);
  // MySQL escapes the quotes of a literal once more than SQL would.
  const expression = (column ? column.generated : row.EXPRESSION)?.replace(/(?<=_\w+)\\'(.*?)\\'/g, "'$1'");
  if (!column) return expressionPart(expression ?? 'NULL', names);

  const stored = quote(column.name).text;
  const part: IndexPart = expression
    ? expressionPart(expression, names, { column: column.name, stored })
    : { column: column.name, reads: [column.name] };
  const written = part.compares ? collated(raw(part.compares.written), column).text : stored;
  if (row.SUB_PART === null || (expression && !part.compares))
    return { ...part, compares: part.compares && { stored, written } };
  // No index serves the comparison of prefixes, so it is made only for a value that fills one.
  const length = Number(row.SUB_PART);
  const prefix = `LEFT(${written}, ${length})`;
  const compares = {
    stored: `LEFT(${stored}, ${length})`,
    written: expression ? prefix : `IF(CHAR_LENGTH(${written}) >= ${length}, ${prefix}, NULL)`,
  };
  return { ...part, compares, scrambles: true };
}

export const mysql: Dialect = {
  capacity: 65_535,
  placeholder: () => '?',
  quote,

  absent: (table) => sql`NOT EXISTS (SELECT 1 FROM ${entriesOf('columns', table)})`,

  async describe(run, table) {
    const columns = entriesOf('columns', table);
    const statistics = sql`${entriesOf('statistics', table)} AND non_unique = 0`;
    const layout = checksum('column_name, column_type, collation_name, generation_expression', columns);
    const indexes = checksum('index_name, column_name, sub_part', statistics);
    const rows = await run<ColumnRow>(
      sql`SELECT table_schema AS ${quote('schema')}, column_name AS name, data_type AS type,
        column_type AS definition, character_set_name AS charset, collation_name AS ${quote('collation')},
        generation_expression AS ${quote('generated')}, ${layout} AS layout, ${indexes} AS indexes
      FROM ${columns} ORDER BY ordinal_position`,
    ).then(decoded);
    if (rows.length === 0) return undefined;
    return {
      schema: rows[0].schema,
      columns: rows.map(columnOf),
      unchanged: sql`${layout} = ${raw(Number(rows[0].layout))}`,
      async readIndexes(run) {
        const parts = decoded(await run<IndexRow>(sql`SELECT * FROM ${statistics} ORDER BY seq_in_index`));
        const head = { schema: rows[0].schema, table: table.name };
        const list = gather(
          parts.map((row) => ({
            ...head,
            name: row.INDEX_NAME,
            primary: row.INDEX_NAME === 'PRIMARY',
            part: partOf(row, rows),
          })),
        );
        return { list, unchanged: sql`${indexes} = ${raw(Number(rows[0].indexes))}` };
      },
    };
  },

  candidates(lists) {
    // One flat list, since a template for each row is slow for a batch of thousands.
    const parts: Part[] = [
      '(SELECT 1 rb_n',
      ...lists.flatMap((list, at) => [', ', bound(list[0]), ` rb_${at}`]),
    ];
    for (let row = 1; row < lists[0].length; row++) {
      parts.push(` UNION ALL SELECT ${row + 1}`);
      for (const list of lists) parts.push(', ', bound(list[row]));
    }
    return sql`${new Sql(parts)}) c`;
  },

  // Merged, the values would be cached by the connection's collation, and `TEA` would get the answer for `tea`.
  fence: ' LIMIT 4294967295',

  ask: async (run, { positions, unchanged }) =>
    positionsOf(await run(sql`${positions} UNION ALL SELECT 0 FROM DUAL WHERE (${unchanged}) IS NOT TRUE`)),
};

/** Some drivers give the catalogue's text as bytes. */
function decoded<Row extends object>(rows: Row[]): Row[] {
  const decode = (value: unknown): unknown =>
    value instanceof Uint8Array ? Buffer.from(value).toString() : value;
  return rows.map(
    (row) => Object.fromEntries(Object.entries(row).map(([key, value]) => [key, decode(value)])) as Row,
  );
}
