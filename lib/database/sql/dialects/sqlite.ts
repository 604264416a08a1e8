import type { Scalar } from '../../../definition/database.js';
import { type RunSql, sameName } from '../connection.js';
import { join, quoted, raw, sql, Sql, type SqlPart } from '../statement.js';
import { type ColumnType, decimal, flag, integer, json, opaque, text } from '../types/column-types.js';
import { date, timestamp, utcText } from '../types/date-types.js';
import {
  type Column,
  type Description,
  type SqlDialect,
  type IndexPart,
  listIn,
  type UniqueIndex,
} from './dialect.js';
import { expressionPart, gather } from './indexes.js';
import { clause, isKeyword, itemsOf, nameOf, render, tokenize } from './tokens.js';

interface TableRow {
  readonly schema: string;
  readonly definition: string | null;
  readonly columns: unknown;
  readonly parts: unknown;
}

interface ColumnRow {
  readonly name: string;
  readonly type: string;
  readonly pk: number;
}

interface PartRow {
  readonly name: string;
  readonly origin: string;
  readonly position: number;
  readonly column: string | null;
  readonly collation: string;
  readonly definition: string | null;
}

/** SQLite has no date type. This is UTC text with milliseconds, from which `sameInstant` makes the others. */
const datetime: ColumnType = {
  hold(value, timezone): Scalar | undefined {
    const held = timestamp.hold(value, timezone);
    const instant =
      typeof held === 'string' ? new Date(`${held.replace(' ', 'T')}Z`) : (held as Date | undefined);
    return instant && utcText(instant);
  },
};

/** As TypeORM, `datetime('now')`, `toISOString()`, Prisma, Sequelize and MikroORM write it. */
function sameInstant(stored: Sql, value: Sql): Sql {
  const iso = sql`replace(${value}, ' ', 'T')`;
  const epoch = sql`strftime('%s', substr(${value}, 1, 19)) * 1000 + substr(${value}, 21)`;
  return sql`${stored} IN (${value}, replace(${value}, '.000', ''), ${iso} || 'Z', ${iso} || '+00:00', ${value} || ' +00:00', ${epoch})`;
}

/** The column's affinity converts what it can, and nothing is refused. */
const any: ColumnType = {
  hold: (value, timezone) => (typeof value === 'number' ? value : opaque.hold(value, timezone)),
};

const TYPES: readonly [RegExp, ColumnType][] = [
  [/^(?:bool|tinyint)/i, flag(integer(64))],
  // These two follow SQLite's own reading of a declared type.
  [/int/i, integer(64)],
  [/char|clob|text/i, text],
  [/^(?:real|floa|doub|dec)/i, decimal],
  [/^date$/i, date],
  [/^(?:datetime|timestamp)/i, datetime],
  [/^json/i, { ...any, holdObject: json.holdObject }],
];

const quote = (name: string): Sql => quoted('"', name);

function columnOf(row: ColumnRow): Column {
  const type = TYPES.find(([pattern]) => pattern.test(row.type))?.[1] ?? any;
  return {
    name: row.name,
    type,
    // The plus takes away the value's affinity, so that the column's applies.
    typed: (value) => sql`+(${value})`,
    equals: type === datetime ? sameInstant : undefined,
  };
}

/** Only the DDL has the expressions of indexes and generated columns. */
function partOf(row: PartRow, columns: string[], tableDefinition: string): IndexPart {
  const collation = quote(row.collation).text;
  const { column } = row;
  if (column === null) {
    const tokens = itemsOf(tokenize(row.definition ?? ''))[row.position];
    const expression = render(tokens.filter((token) => !isKeyword(token, 'ASC', 'DESC'))).text;
    return expressionPart(expression, columns, { collation });
  }
  const stored = quote(column).text;
  const own = itemsOf(tokenize(tableDefinition)).find(([name]) => sameName(nameOf(name) ?? '', column));
  const [generated] = clause(own ?? [], 'AS');
  if (Array.isArray(generated))
    return expressionPart(render(generated).text, columns, { column, stored, collation });
  const compares = sameName(row.collation, 'BINARY') ? undefined : { stored, written: stored, collation };
  return { column, reads: [column], compares };
}

function indexesOf(found: TableRow, table: string, columns: readonly ColumnRow[]): UniqueIndex[] {
  const { schema } = found;
  const rows = listIn<PartRow>(found.parts);
  const names = columns.map(({ name }) => name);
  const parts = rows.map((row) => ({
    name: row.name,
    primary: row.origin === 'pk',
    predicate: render(clause(tokenize(row.definition ?? ''), 'WHERE')).text || undefined,
    part: partOf(row, names, found.definition ?? ''),
  }));
  // An INTEGER PRIMARY KEY is the row's own id, and has no index.
  const rowId = parts.some(({ primary }) => primary) ? [] : columns.filter(({ pk }) => pk > 0);
  const own = rowId.map(({ name }) => ({ name: '', primary: true, part: { column: name, reads: [name] } }));
  return gather([...parts, ...own].map((part) => ({ ...part, schema, table })));
}

/** Definitions come from the file `home`. A table that turns out to be in another file takes a second query. */
async function describe(
  run: RunSql,
  schema: string | undefined,
  name: string,
  home: string,
): Promise<Description | undefined> {
  const definitionOf = (of: Sql): Sql =>
    sql`(SELECT m.sql FROM ${quote(home)}.sqlite_master m WHERE m.name = ${of} COLLATE NOCASE AND m.type <> 'trigger')`;
  // In the order in which SQLite itself looks for a table.
  const [found] = await run<TableRow>(
    sql`SELECT d.name AS "schema", ${definitionOf(sql`${name}`)} AS definition,
      (SELECT json_group_array(json_object('name', c.name, 'type', c.type, 'pk', c.pk))
       FROM pragma_table_xinfo(${name}, d.name) c) AS columns,
      (SELECT json_group_array(json_object('name', i.name, 'origin', i.origin, 'position', c.seqno,
         'column', c.name, 'collation', c.coll, 'definition', ${definitionOf(raw('i.name'))}))
       FROM pragma_index_list(${name}, d.name) i CROSS JOIN pragma_index_xinfo(i.name, d.name) c
       WHERE i."unique" AND c.key) AS parts
    FROM pragma_database_list d
    WHERE d.name = COALESCE(${schema ?? null}, d.name) AND EXISTS (SELECT 1 FROM pragma_table_xinfo(${name}, d.name))
    ORDER BY d.name <> 'temp', d.seq LIMIT 1`,
  );
  if (!found) return undefined;
  if (found.schema !== home) return describe(run, schema, name, found.schema);
  const columns = listIn<ColumnRow>(found.columns);
  return { schema: home, columns: columns.map(columnOf), indexes: indexesOf(found, name, columns) };
}

export const sqlite: SqlDialect = {
  capacity: 32_766,
  placeholder: () => '?',
  quote,
  bind: (value) => sql`${value}`,

  describe: (run, { schema, name }) => describe(run, schema, name, 'main'),

  candidates(lists) {
    const names = lists.map((_, at) => raw(`column${at + 2} rb_${at}`));
    const parts: SqlPart[] = [];
    for (let row = 0; row < lists[0].length; row++) {
      parts.push(row === 0 ? '(1' : `), (${row + 1}`);
      for (const list of lists) parts.push(', ', { value: list[row] });
    }
    return sql`(SELECT column1 rb_n, ${join(names)} FROM (VALUES ${new Sql(parts)}))) c`;
  },
};
