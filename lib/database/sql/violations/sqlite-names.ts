import { textOf } from '../../../base/values.js';
import { type RunSql, sameName } from '../connection.js';
import { listIn } from '../dialects/dialect.js';
import { sqlite } from '../dialects/sqlite.js';
import {
  clause,
  isKeyword,
  itemsOf,
  listedNames,
  nameOf,
  render,
  splitAtCommas,
  type SqlToken,
  tokenize,
} from '../dialects/tokens.js';
import { join, raw, sql, type Sql } from '../statement.js';
import type { FailedStatement } from './violation.js';

const { quote } = sqlite;

export type Sent = (constraint: string) => unknown;

interface ForeignKey {
  readonly child: string;
  readonly parent: string;
  readonly from: string[];
  readonly to: string[];
  /** What its ON DELETE says. */
  readonly deletion: string;
}

/**
 * The names of the constraints that an SQLite error may mean. It gives only the columns of a unique index,
 * and nothing at all of a foreign key, so the failed statement's values are looked up in each parent table.
 * Where the error has no statement, the value that was `sent` for a constraint's field is looked up.
 */
export async function sqliteNames(violation: FailedStatement, run: RunSql, sent: Sent): Promise<string[]> {
  const { kind, table, columns } = violation;
  if (kind === 'unique' && table && columns) return namesOf(run, table, columns, ['UNIQUE', 'PRIMARY']);
  if (kind !== 'foreign key') return [];

  // Sequelize binds by name, and Drizzle 1 leaves the values out of its errors.
  const lacksValues =
    violation.sql?.includes('$1') || (!violation.parameters && violation.sql?.includes('?'));
  if (table === undefined || lacksValues) return orphansSent(table, run, sent);
  const statement = tokenize(violation.sql ?? '', violation.parameters);
  const names: string[] = [];
  for (const key of await foreignKeys(run)) {
    const probe = isKeyword(statement[0], 'DELETE')
      ? sameName(key.parent, table) && orphansOfDelete(key, statement)
      : sameName(key.child, table) && orphansOfWrite(key, statement);
    if (!probe || (await run(sql`${probe} LIMIT 1`)).length === 0) continue;
    names.push(...(await namesOf(run, key.child, key.from, ['FOREIGN', 'REFERENCES'])));
  }
  return names;
}

async function orphansSent(table: string | undefined, run: RunSql, sent: Sent): Promise<string[]> {
  const names: string[] = [];
  for (const { child, parent, from, to } of await foreignKeys(run)) {
    if (from.length > 1 || ![child, parent].some((name) => sameName(name, table ?? name))) continue;
    for (const name of await namesOf(run, child, from, ['FOREIGN', 'REFERENCES'])) {
      const value = textOf(sent(name));
      if (value === undefined) continue;
      const parents = await run(
        sql`SELECT 1 FROM ${quote(parent)} p WHERE p.${quote(to[0])} = ${value} LIMIT 1`,
      );
      if (parents.length === 0) names.push(name);
    }
  }
  return names;
}

async function foreignKeys(run: RunSql): Promise<ForeignKey[]> {
  const rows = await run<Record<keyof ForeignKey, string>>(
    sql`SELECT m.name AS child, k."table" AS parent, k.on_delete AS deletion, json_group_array(k."from") AS "from",
       json_group_array(COALESCE(k."to", (SELECT name FROM pragma_table_info(k."table") WHERE pk = k.seq + 1))) AS "to"
     FROM sqlite_master m CROSS JOIN pragma_foreign_key_list(m.name) k WHERE m.type = 'table' GROUP BY m.name, k.id`,
  );
  return rows.map((row) => ({
    ...row,
    from: listIn<string>(row.from),
    to: listIn<string>(row.to),
  }));
}

function filterOf(statement: readonly SqlToken[]): Sql {
  const tokens = clause(statement, 'WHERE', 'RETURNING');
  return tokens.length > 0 ? render(tokens) : raw(1);
}

function orphansOfDelete(key: ForeignKey, statement: SqlToken[]): Sql | undefined {
  if (key.deletion !== 'NO ACTION' && key.deletion !== 'RESTRICT') return undefined;
  const deleted = sql`SELECT ${join(key.to.map(quote))} FROM ${quote(key.parent)} WHERE ${filterOf(statement)}`;
  return sql`SELECT 1 FROM ${quote(key.child)} WHERE (${join(key.from.map(quote))}) IN (${deleted})`;
}

function orphansOfWrite(key: ForeignKey, statement: SqlToken[]): Sql | undefined {
  let written: Sql;
  if (isKeyword(statement[0], 'UPDATE')) {
    const assignments = splitAtCommas(clause(statement, 'SET', 'WHERE', 'RETURNING'));
    const values = key.from.map((column, at) => {
      const assignment = assignments.find(([name]) => sameName(nameOf(name) ?? '', column));
      return sql`${assignment ? render(assignment.slice(2)) : quote(column)} AS ${raw(`k${at}`)}`;
    });
    written = sql`SELECT ${join(values)} FROM ${quote(key.child)} WHERE ${filterOf(statement)}`;
  } else {
    const listed = listedNames(statement);
    const places = key.from.map((column) => listed.findIndex((name) => sameName(name, column)) + 1);
    const rows = clause(statement, 'VALUES', 'ON', 'RETURNING');
    if (rows.length === 0 || places.includes(0)) return undefined;
    written = sql`SELECT ${join(places.map((place, at) => raw(`column${place} AS k${at}`)))} FROM (VALUES ${render(rows)})`;
  }
  const given = join(
    key.to.map((_, at) => raw(`w.k${at} IS NOT NULL`)),
    ' AND ',
  );
  const match = join(
    key.to.map((column, at) => sql`p.${quote(column)} = +w.${raw(`k${at}`)}`),
    ' AND ',
  );
  return sql`SELECT 1 FROM (${written}) w WHERE ${given} AND NOT EXISTS (SELECT 1 FROM ${quote(key.parent)} p WHERE ${match})`;
}

/** The names of a table's constraints of some kinds on exactly these columns. Only its DDL has them. */
async function namesOf(
  run: RunSql,
  table: string,
  columns: readonly string[],
  kinds: string[],
): Promise<string[]> {
  const entries = await run<{ type: string; name: string; definition: string }>(
    sql`SELECT type, name, sql AS definition FROM sqlite_master WHERE tbl_name = ${table} COLLATE NOCASE AND sql IS NOT NULL`,
  );
  const matches = (listed: readonly string[]): boolean =>
    listed.length === columns.length && listed.every((one) => columns.some((other) => sameName(one, other)));

  return entries.flatMap(({ type, name, definition }) => {
    const tokens = tokenize(definition);
    if (type !== 'table') return isKeyword(tokens[1], ...kinds) && matches(listedNames(tokens)) ? [name] : [];
    return itemsOf(tokens).flatMap((definition) =>
      definition.flatMap((token, at) => {
        if (!isKeyword(token, 'CONSTRAINT') || !isKeyword(definition[at + 2], ...kinds)) return [];
        const listed = at === 0 ? listedNames(definition) : [nameOf(definition[0]) ?? ''];
        return matches(listed) ? (nameOf(definition[at + 1]) ?? []) : [];
      }),
    );
  });
}
