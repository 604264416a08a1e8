import type { Scalar } from '../../../definition/database.js';
import { type Run, sameName } from '../connection.js';
import { join, quoted, raw, sql, Sql, type Part } from '../statement.js';
import { type ColumnType, decimal, flag, integer, json, opaque, text } from '../types/column-types.js';
import { date, timestamp, utcText } from '../types/date-types.js';
import { type Dialect, type IndexPart, positionsOf, type TableName, type UniqueIndex } from './dialect.js';
import { expressionPart, gather } from './indexes.js';
import { clause, isKeyword, itemsOf, nameOf, render, tokenize } from './tokens.js';

interface ColumnRow {
  readonly schema: string;
  readonly name: string;
  readonly type: string;
  readonly pk: number | bigint;
  readonly layout: string;
}

interface IndexRow {
  readonly name: string;
  readonly origin: string;
  readonly position: number | bigint;
  readonly column: string | null;
  readonly collation: string;
  readonly definition: string | null;
  readonly tableDefinition: string;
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

const argumentsOf = ({ schema, name }: TableName): Sql =>
  schema === undefined ? sql`${name}` : sql`${name}, ${schema}`;

/** Only the DDL has the expressions of indexes and generated columns. */
function partOf(row: IndexRow, columns: string[]): IndexPart {
  const collation = quote(row.collation).text;
  const { column } = row;
  if (column === null) {
    const tokens = itemsOf(tokenize(row.definition ?? ''))[Number(row.position)];
    const expression = render(tokens.filter((token) => !isKeyword(token, 'ASC', 'DESC'))).text;
    return expressionPart(expression, columns, { collation });
  }
  const stored = quote(column).text;
  const own = itemsOf(tokenize(row.tableDefinition)).find(([name]) => sameName(nameOf(name) ?? '', column));
  const [generated] = clause(own ?? [], 'AS');
  if (Array.isArray(generated))
    return expressionPart(render(generated).text, columns, { column, stored, collation });
  const compares = sameName(row.collation, 'BINARY') ? undefined : { stored, written: stored, collation };
  return { column, reads: [column], compares };
}

async function readIndexes(run: Run, table: string, columns: readonly ColumnRow[]): Promise<UniqueIndex[]> {
  const { schema } = columns[0];
  const master = sql`SELECT sql FROM ${quote(schema)}.sqlite_master WHERE name`;
  const rows = await run<IndexRow>(
    sql`SELECT i.name, i.origin, c.seqno AS position, c.name AS "column", c.coll AS collation,
      (${master} = i.name) AS definition, (${master} = ${table} COLLATE NOCASE) AS tableDefinition
    FROM pragma_index_list(${table}, ${schema}) i CROSS JOIN pragma_index_xinfo(i.name, ${schema}) c
    WHERE i."unique" AND c.key ORDER BY i.name, c.seqno`,
  );
  const names = columns.map(({ name }) => name);
  const parts = rows.map((row) => ({
    name: row.name,
    primary: row.origin === 'pk',
    predicate: render(clause(tokenize(row.definition ?? ''), 'WHERE')).text || undefined,
    part: partOf(row, names),
  }));
  // An INTEGER PRIMARY KEY is the row's own id, and has no index.
  const rowId = parts.some(({ primary }) => primary) ? [] : columns.filter(({ pk }) => Number(pk) > 0);
  const own = rowId.map(({ name }) => ({ name: '', primary: true, part: { column: name, reads: [name] } }));
  return gather([...parts, ...own].map((part) => ({ ...part, schema, table })));
}

export const sqlite: Dialect = {
  capacity: 32_766,
  placeholder: () => '?',
  quote,

  absent: (table) => sql`NOT EXISTS (SELECT 1 FROM pragma_table_xinfo(${argumentsOf(table)}))`,

  async describe(run, { schema, name }) {
    const table = argumentsOf({ schema, name });
    const layout = sql`(SELECT group_concat(name || ' ' || type || pk || hidden) FROM pragma_table_xinfo(${table}))`;
    const indexes = sql`(SELECT COALESCE(group_concat(i.name || COALESCE(m.sql, '')), '')
      FROM pragma_index_list(${table}) i LEFT JOIN ${schema === undefined ? raw('') : sql`${quote(schema)}.`}sqlite_master m
      ON m.name = i.name WHERE i."unique")`;
    // In the order in which SQLite itself looks for a table.
    const found = await run<ColumnRow>(
      sql`SELECT d.name AS "schema", c.name, c.type, c.pk, ${layout} AS layout
      FROM pragma_database_list d CROSS JOIN pragma_table_xinfo(${name}, d.name) c
      WHERE d.name = COALESCE(${schema ?? null}, d.name) ORDER BY d.name <> 'temp', d.seq, c.cid`,
    );
    const rows = found.filter((row) => row.schema === found[0].schema);
    if (rows.length === 0) return undefined;
    return {
      schema: rows[0].schema,
      columns: rows.map((row) => {
        const type = TYPES.find(([pattern]) => pattern.test(row.type))?.[1] ?? any;
        return {
          name: row.name,
          type,
          // The plus takes away the value's affinity, so that the column's applies.
          typed: (value) => sql`+(${value})`,
          equals: type === datetime ? sameInstant : undefined,
        };
      }),
      unchanged: sql`${layout} = ${rows[0].layout}`,
      async readIndexes(run) {
        const [{ known }] = await run<{ known: string }>(sql`SELECT ${indexes} AS known`);
        return { list: await readIndexes(run, name, rows), unchanged: sql`${indexes} = ${known}` };
      },
    };
  },

  candidates(lists) {
    const names = lists.map((_, at) => raw(`column${at + 2} rb_${at}`));
    const parts: Part[] = [];
    for (let row = 0; row < lists[0].length; row++) {
      parts.push(row === 0 ? '(1' : `), (${row + 1}`);
      for (const list of lists) parts.push(', ', { value: list[row] });
    }
    return sql`(SELECT column1 rb_n, ${join(names)} FROM (VALUES ${new Sql(parts)}))) c`;
  },

  ask: async (run, { positions, unchanged }) =>
    positionsOf(await run(sql`${positions} UNION ALL SELECT 0 WHERE (${unchanged}) IS NOT TRUE`)),
};
