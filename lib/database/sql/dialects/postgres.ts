import type { Run } from '../connection.js';
import { join, quoted, raw, sql, type Sql } from '../statement.js';
import { oneOf, text } from '../types/column-types.js';
import { inEncoding, listOf, POSTGRES_TYPES } from '../types/postgres-types.js';
import {
  type Column,
  type Dialect,
  type IndexPart,
  pathOf,
  type TableName,
  type UniqueIndex,
} from './dialect.js';
import { expressionPart, gather } from './indexes.js';

interface ColumnRow {
  readonly schema: string;
  readonly name: string;
  /** Of the type beneath any domains: its own name, and as a cast spells it. */
  readonly type: string;
  readonly cast: string;
  readonly item: string | null;
  readonly labels: string | null;
  readonly encoding: string;
  /** Whether the type has an `=`, and the server can test a value for it without an error. */
  readonly testable: boolean;
  readonly layout: string;
  readonly indexes: string;
}

interface IndexRow extends Omit<UniqueIndex, 'parts' | 'predicate'> {
  readonly predicate: string | null;
  readonly column: string | null;
  readonly expression: string;
  readonly generated: string | null;
  readonly collation: string | null;
}

/** The ids below this are of the server's built-in objects. */
const FIRST_OWN_ID = 16_384;

const quote = (name: string): Sql => quoted('"', name);

/** Means the same whatever `standard_conforming_strings` is, and hides what an ORM takes for a placeholder. */
const literal = (source: string): Sql =>
  raw(
    `E'${source
      .replace(/[\\']/g, '$&$&')
      .replaceAll('?', '\\077')
      .replace(/\$(?!L)/g, '\\044')}'`,
  );

const relationOf = (table: TableName): Sql => sql`to_regclass(${literal(pathOf({ quote }, table).text)})`;

function columnOf(row: ColumnRow): Column {
  const cast = raw(row.cast);
  const base = { name: row.name };
  const known: ReturnType<typeof POSTGRES_TYPES.get> =
    row.labels === null
      ? POSTGRES_TYPES.get(row.item ?? row.type)
      : oneOf(JSON.parse(row.labels) as string[]);
  if (known && !(row.item && known.casts)) {
    const typed = (value: Sql): Sql => sql`${value}::${known.casts ? raw(known.casts) : cast}`;
    return {
      ...base,
      type: inEncoding(row.item ? listOf(known) : known, row.encoding),
      typed,
      compared: row.type === 'json' ? (stored) => sql`${stored}::jsonb` : undefined,
      // Without this the planner hashes a whole table for a thousand values. For far more, that is quicker.
      hint: (stored, values) =>
        values.length > 1 && values.length <= 5000 && !known.casts && !row.item
          ? sql`${stored} = ANY(${values}::${cast}[])`
          : undefined,
    };
  }

  const type = inEncoding({ hold: text.hold, holdObject: listOf(text).holdObject }, row.encoding);
  if (!row.testable) {
    return {
      ...base,
      type,
      typed: (value) => sql`${value}::text`,
      compared: (stored) => sql`${stored}::text`,
    };
  }
  // The list keeps the planner from casting a constant ahead of the test.
  const typed = (value: Sql): Sql =>
    sql`(SELECT CASE WHEN pg_input_is_valid(x, ${literal(row.cast)}) THEN x::${cast} END FROM unnest(ARRAY[${value}::text]) x)`;
  return { ...base, type, typed };
}

function partOf({ column, expression, generated, collation }: IndexRow, columns: string[]): IndexPart {
  const collate = collation ?? undefined;
  if (column === null) return expressionPart(expression, columns, { collation: collate });
  if (generated)
    return expressionPart(generated, columns, { column, stored: expression, collation: collate });
  const compares =
    collate === undefined ? undefined : { stored: expression, written: expression, collation: collate };
  return { column, reads: [column], compares };
}

/** Written for small row estimates: with large ones, the server spends a second on compiling the query. */
async function readIndexes(run: Run, relation: Sql, columns: string[]): Promise<UniqueIndex[]> {
  const rows = await run<IndexRow>(
    sql`SELECT x.relname::text AS name, n.nspname::text AS schema, c.relname::text AS table,
      i.indisprimary AS primary, pg_get_expr(i.indpred, c.oid) AS predicate, a.attname::text AS column,
      pg_get_indexdef(i.indexrelid, k, FALSE) AS expression,
      (SELECT pg_get_expr(adbin, adrelid) FROM pg_attrdef
       WHERE adrelid = c.oid AND adnum = a.attnum AND a.attgenerated <> '') AS generated,
      (SELECT CASE WHEN pg_collation_is_visible(o.oid) THEN '' ELSE o.collnamespace::regnamespace || '.' END
         || quote_ident(o.collname)
       FROM pg_collation o
       WHERE o.oid = i.indcollation[k - 1] AND o.oid IS DISTINCT FROM a.attcollation) AS collation
    FROM pg_index i
    JOIN pg_class x ON x.oid = i.indexrelid
    JOIN pg_class c ON c.oid = i.indrelid
    JOIN pg_namespace n ON n.oid = c.relnamespace
    JOIN generate_series(1, 32) k ON k <= i.indnkeyatts
    LEFT JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum = i.indkey[k - 1]
    WHERE i.indisunique AND i.indrelid = ANY(ARRAY(SELECT relid::oid FROM pg_partition_tree(${relation})) || ${relation}::oid)
    ORDER BY x.oid, k`,
  );
  return gather(
    rows.map((row) => ({ ...row, predicate: row.predicate ?? undefined, part: partOf(row, columns) })),
  );
}

export const postgres: Dialect = {
  // A whole column of values is one array parameter.
  capacity: Infinity,
  placeholder: (position) => `$${position}`,
  quote,

  absent: (table) => sql`${relationOf(table)} IS NULL`,

  async describe(run, table) {
    const relation = relationOf(table);
    // These have names and no ids, so that tenants whose tables are alike share a description.
    const ownType = sql`SELECT concat(typtype, typbasetype::regtype, (SELECT array_agg(enumlabel ORDER BY enumlabel)
      FROM pg_enum WHERE enumtypid IN (y.oid, typbasetype, typelem))) FROM pg_type y WHERE y.oid = atttypid`;
    const layout = sql`(SELECT md5(concat(current_setting('server_encoding'), current_setting('server_version_num'),
      array_agg(concat_ws(' ', attname, atttypid::regtype, attgenerated,
        CASE WHEN atttypid >= ${raw(FIRST_OWN_ID)} THEN (${ownType}) END) ORDER BY attname)))
      FROM pg_attribute WHERE attrelid = ${relation} AND attnum > 0 AND NOT attisdropped)`;
    const indexes = sql`(SELECT md5(COALESCE(string_agg(d, ';' ORDER BY d), ''))
      FROM pg_index, pg_get_indexdef(indexrelid, 0, TRUE) d WHERE indrelid = ${relation} AND indisunique)`;
    const rows = await run<ColumnRow>(
      sql`WITH RECURSIVE typed(name, position, type) AS (
        SELECT attname, attnum, atttypid FROM pg_attribute
        WHERE attrelid = ${relation} AND attnum > 0 AND NOT attisdropped
        UNION ALL SELECT name, position, typbasetype FROM typed JOIN pg_type ON oid = type AND typtype = 'd')
      SELECT c.name::text AS name, b.typname::text AS type,
        format_type(b.oid, -1) AS cast,
        (SELECT typname::text FROM pg_type WHERE oid = b.typelem AND b.typcategory = 'A') AS item,
        (SELECT json_agg(enumlabel)::text FROM pg_enum WHERE enumtypid IN (b.oid, b.typelem)) AS labels,
        (SELECT nspname::text FROM pg_class r JOIN pg_namespace n ON n.oid = relnamespace
         WHERE r.oid = ${relation}) AS schema,
        current_setting('server_encoding') AS encoding,
        current_setting('server_version_num')::int >= 160000 AND (b.typtype IN ('r', 'm')
          OR EXISTS (SELECT FROM pg_operator WHERE oprname = '=' AND oprleft = b.oid AND oprright = b.oid)) AS testable,
        ${layout} AS layout, ${indexes} AS indexes
      FROM typed c JOIN pg_type b ON b.oid = c.type AND b.typtype <> 'd' ORDER BY c.position`,
    );
    if (rows.length === 0) return undefined;
    const names = rows.map(({ name }) => name);
    return {
      schema: rows[0].schema,
      columns: rows.map(columnOf),
      unchanged: sql`${layout} = ${literal(rows[0].layout)}`,
      readIndexes: async (run) => ({
        list: await readIndexes(run, relation, names),
        unchanged: sql`${indexes} = ${literal(rows[0].indexes)}`,
      }),
    };
  },

  candidates: (lists) =>
    sql`unnest(${join(lists.map((list) => sql`${list}::text[]`))}) WITH ORDINALITY c(${join(lists.map((_, at) => raw(`rb_${at}`)))}, rb_n)`,

  // A query written for a type that the column no longer has is an error as soon as it is parsed, and would
  // ruin the app's transaction. A savepoint cannot mend that: rolling back to it also undoes what the app wrote
  // meanwhile. So the server gets the query as text, with values that it quotes itself, and `query_to_xml` parses
  // it only once the table is known to be unchanged, and to be readable.
  async ask(run, { positions, unchanged, table, columns }) {
    const places = new Map<unknown, number>();
    const placeOf = (value: unknown): number => places.get(value) ?? places.set(value, places.size + 1).size;
    const [template] = sql`SELECT string_agg(n::text, ',') AS found FROM (${positions}) p`.render(
      (_, value) => `%${placeOf(value)}$L`,
      (source) => source.replaceAll('%', '%%'),
    );
    // Drivers differ over lists of mixed types. A `Date` is left to them, as it is in a write.
    const bound = (list: unknown[]): Sql =>
      sql`(${list.map((value) => (value === null || value instanceof Date ? value : String(value)))}::text[])`;
    const values = [...places.keys()].map((value) =>
      Array.isArray(value) ? sql`${bound(value)}::text` : sql`${bound([value])}[1]`,
    );
    const query = sql`format(${literal(template)}, VARIADIC ARRAY[${join(values)}])`;
    const grants = columns.map(
      (name) => sql`has_column_privilege(${relationOf(table)}, ${literal(name)}, 'SELECT')`,
    );
    const [{ answer }] = await run<{ answer: string }>(
      sql`SELECT CASE WHEN (${unchanged}) IS NOT TRUE THEN 'changed' WHEN NOT (${join(grants, ' AND ')}) THEN 'denied'
        ELSE query_to_xml(${query}, FALSE, TRUE, '')::text END AS answer`,
    );
    if (answer === 'changed') return undefined;
    if (answer === 'denied')
      throw Object.assign(new Error(`permission denied for table ${table.name}`), { code: '42501' });
    if (!answer.includes('<row')) throw new TypeError(`The database gave an unknown answer: ${answer}`);
    return /<found>([\d,]+)</.exec(answer)?.[1].split(',').map(Number) ?? [];
  },
};
