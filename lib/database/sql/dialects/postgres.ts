import type { Scalar } from '../../../definition/database.js';
import { join, quoted, raw, sql, type Sql } from '../statement.js';
import { oneOf, text } from '../types/column-types.js';
import { inEncoding, listOf, POSTGRES_TYPES } from '../types/postgres-types.js';
import { type Column, type SqlDialect, type IndexPart, listIn, pathOf, type UniqueIndex } from './dialect.js';
import { expressionPart, gather } from './indexes.js';
import { namesIn } from './tokens.js';

interface TableRow {
  readonly schema: string;
  readonly encoding: string;
  readonly partitioned: boolean;
  /** Whether row-level security applies to the role that asks. */
  readonly secured: boolean;
  readonly columns: unknown;
  readonly parts: unknown;
}

interface ColumnRow {
  readonly name: string;
  /** Of the type beneath any domains: its own name, and as a cast spells it. */
  readonly type: string;
  readonly cast: string;
  readonly item: string | null;
  readonly labels: readonly string[] | null;
  readonly collation: string | null;
  /** Whether the type has an `=`, and the server can test a value for it without an error. */
  readonly testable: boolean;
  readonly readable: boolean;
  readonly indexed: boolean;
}

interface PartRow extends Pick<UniqueIndex, 'name' | 'schema' | 'table' | 'primary'> {
  readonly predicate: string | null;
  readonly column: string | null;
  readonly expression: string;
  readonly generated: string | null;
  readonly collation: string | null;
}

const quote = (name: string): Sql => quoted('"', name);

/** Drivers differ over lists of mixed types. A `Date` is left to them, as it is in a write. */
const asBound = (value: Scalar | null): unknown =>
  value === null || value instanceof Date ? value : String(value);

/** postgres.js would encode these a second time, unless it takes them for text. */
const SENT_AS_TEXT = ['json', 'jsonb', 'bytea', 'bool'];

function columnOf(row: ColumnRow, encoding: string): Column {
  const cast = raw(row.cast);
  const base = { name: row.name, collation: row.collation ?? undefined };
  const known: ReturnType<typeof POSTGRES_TYPES.get> =
    row.labels === null ? POSTGRES_TYPES.get(row.item ?? row.type) : oneOf(row.labels);
  if (known && !(row.item && known.casts)) {
    const steps = raw(
      `${row.item || SENT_AS_TEXT.includes(row.type) ? 'text::' : ''}${known.casts ?? row.cast}`,
    );
    return {
      ...base,
      type: inEncoding(row.item ? listOf(known) : known, encoding),
      // With no cast, text follows its column at once if that becomes a `citext` or an enum.
      typed: (value) => (row.type === 'text' || row.type === 'varchar' ? value : sql`${value}::${steps}`),
      compared: row.type === 'json' ? (stored) => sql`${stored}::jsonb` : undefined,
      // Without this the planner hashes a whole table for a thousand values. For far more, that is quicker.
      hint: (stored, values) =>
        values.length <= 5000 && !known.casts && !row.item
          ? sql`${stored} = ANY(${values.map(asBound)}::${raw(SENT_AS_TEXT.includes(row.type) ? 'text[]::' : '')}${cast}[])`
          : undefined,
    };
  }

  const type = inEncoding({ hold: text.hold, holdObject: listOf(text).holdObject }, encoding);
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
    sql`(SELECT CASE WHEN pg_input_is_valid(x, ${row.cast}::text) THEN x::${cast} END FROM unnest(ARRAY[${value}::text]) x)`;
  return { ...base, type, typed };
}

function partOf({ column, expression, generated, collation }: PartRow, columns: string[]): IndexPart {
  const collate = collation ?? undefined;
  if (column === null) return expressionPart(expression, columns, { collation: collate });
  if (generated)
    return expressionPart(generated, columns, { column, stored: expression, collation: collate });
  const compares =
    collate === undefined ? undefined : { stored: expression, written: expression, collation: collate };
  return { column, reads: [column], compares };
}

function indexesOf(parts: unknown, columns: readonly ColumnRow[]): UniqueIndex[] {
  const names = columns.map(({ name }) => name);
  return gather(
    listIn<PartRow>(parts).map((row) => {
      const { name, schema, table, primary, predicate } = row;
      return { name, schema, table, primary, predicate: predicate ?? undefined, part: partOf(row, names) };
    }),
  );
}

/**
 * Whether comparing as an index does would read a column that the role may not. Or would read the whole table:
 * row-level security keeps a query from using an index on an expression, though one on the column would serve.
 */
function isOutOfReach(
  { parts, predicate = '' }: UniqueIndex,
  columns: readonly ColumnRow[],
  secured: boolean,
): boolean {
  const read = [...parts.flatMap(({ column, reads }) => column ?? reads), ...namesIn(predicate)];
  const inExpressions = parts.flatMap(({ column, reads }) => (column === undefined ? reads : []));
  return columns.some(
    ({ name, readable, indexed }) =>
      (!readable && read.includes(name)) || (secured && indexed && inExpressions.includes(name)),
  );
}

/** The name of a collation, unless it is the one that would be used anyway. */
const collationOf = (oid: string, usual: string): Sql =>
  raw(`(SELECT CASE WHEN pg_collation_is_visible(o.oid) THEN '' ELSE o.collnamespace::regnamespace || '.' END
      || quote_ident(o.collname)
    FROM pg_collation o WHERE o.oid = ${oid} AND o.oid IS DISTINCT FROM ${usual})`);

/** The columns of the table `r`. */
const COLUMNS = sql`(WITH RECURSIVE typed(name, position, type, collid) AS (
    SELECT attname, attnum, atttypid, attcollation FROM pg_attribute
    WHERE attrelid = r.oid AND attnum > 0 AND NOT attisdropped
    UNION ALL SELECT name, position, typbasetype, collid FROM typed JOIN pg_type ON oid = type AND typtype = 'd')
  SELECT json_agg(found ORDER BY position)::text FROM (
    SELECT c.position, c.name, b.typname AS type, format_type(b.oid, -1) AS cast,
      (SELECT typname FROM pg_type WHERE oid = b.typelem AND b.typcategory = 'A') AS item,
      (SELECT json_agg(enumlabel) FROM pg_enum WHERE enumtypid IN (b.oid, b.typelem)) AS labels,
      ${collationOf('c.collid', 'b.typcollation')} AS collation,
      current_setting('server_version_num')::int >= 160000 AND (b.typtype IN ('r', 'm')
        OR EXISTS (SELECT FROM pg_operator WHERE oprname = '=' AND oprleft = b.oid AND oprright = b.oid)) AS testable,
      has_column_privilege(r.oid, c.position, 'SELECT') AS readable,
      EXISTS (SELECT FROM pg_index WHERE indrelid = r.oid AND indisvalid AND c.position = ANY(indkey)) AS indexed
    FROM typed c JOIN pg_type b ON b.oid = c.type AND b.typtype <> 'd') found)`;

/**
 * The parts of some unique indexes. One whose concurrent build failed early is not ready, and refuses no write.
 * Written for small row estimates: with large ones, the server spends a second on compiling the query.
 */
const partsWhere = (test: Sql): Sql => sql`(SELECT json_agg(found ORDER BY id, k)::text FROM (
    SELECT x.oid AS id, k, x.relname AS name, c.relname AS table, i.indisprimary AS primary,
      (SELECT nspname FROM pg_namespace WHERE oid = c.relnamespace) AS schema,
      pg_get_expr(i.indpred, c.oid) AS predicate, a.attname AS column,
      pg_get_indexdef(i.indexrelid, k, FALSE) AS expression,
      (SELECT pg_get_expr(adbin, adrelid) FROM pg_attrdef
       WHERE adrelid = c.oid AND adnum = a.attnum AND a.attgenerated <> '') AS generated,
      ${collationOf('i.indcollation[k - 1]', 'a.attcollation')} AS collation
    FROM pg_index i
    JOIN pg_class x ON x.oid = i.indexrelid
    JOIN pg_class c ON c.oid = i.indrelid
    JOIN generate_series(1, 32) k ON k <= i.indnkeyatts
    LEFT JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum = i.indkey[k - 1]
    WHERE i.indisunique AND i.indisready AND ${test}) found)`;

export const postgres: SqlDialect = {
  // A whole column of values is one array parameter.
  capacity: Infinity,
  placeholder: (position) => `$${position}`,
  quote,
  bind: (value) => sql`${asBound(value)}`,

  async describe(run, table) {
    const relation = sql`to_regclass(${pathOf({ quote }, table).text}::text)`;
    const [row] = await run<TableRow>(
      sql`SELECT (SELECT nspname::text FROM pg_namespace WHERE oid = r.relnamespace) AS schema,
        current_setting('server_encoding') AS encoding, r.relkind = 'p' AS partitioned,
        row_security_active(r.oid) AS secured, ${COLUMNS} AS columns, ${partsWhere(sql`i.indrelid = r.oid`)} AS parts
      FROM pg_class r WHERE r.oid = ${relation}`,
    );
    if (!row) return undefined;
    const columns = listIn<ColumnRow>(row.columns);
    const partitionIndexes = async (through: typeof run, name: string): Promise<UniqueIndex[]> => {
      const test = sql`x.relname = ${name}::name AND ${relation} IN (SELECT pg_partition_ancestors(c.oid))`;
      const [{ parts }] = await through<Pick<TableRow, 'parts'>>(sql`SELECT ${partsWhere(test)} AS parts`);
      return indexesOf(parts, columns);
    };
    return {
      schema: row.schema,
      columns: columns.map((column) => columnOf(column, row.encoding)),
      indexes: indexesOf(row.parts, columns).map((index) => ({
        ...index,
        isLeftToWrite: isOutOfReach(index, columns, row.secured),
      })),
      hidesRows: row.secured,
      partitionIndexes: row.partitioned ? partitionIndexes : undefined,
    };
  },

  candidates(lists) {
    const arrays = lists.map((list) => sql`${list.map(asBound)}::text[]`);
    const names = lists.map((_, at) => raw(`rb_${at}`));
    return sql`unnest(${join(arrays)}) WITH ORDINALITY c(${join(names)}, rb_n)`;
  },
};
