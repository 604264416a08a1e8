import type { Source } from './source.js';
import {
  clause,
  isKeyword,
  listedNames,
  nameOf,
  render,
  splitAtCommas,
  type Token,
  tokenize,
} from './sql-tokens.js';
import { sameName } from './table.js';
import type { Violation } from './violation.js';

interface ForeignKey {
  readonly child: string;
  readonly parent: string;
  readonly from: string[];
  readonly to: string[];
  readonly onDelete: string;
}

/**
 * The names of the constraints that an SQLite error may mean. It gives only the columns of a unique index,
 * and nothing at all of a foreign key, so the failed statement's values are looked up in each parent table.
 */
export async function sqliteNames(violation: Violation, source: Source): Promise<string[]> {
  const { kind, table, columns } = violation;
  if (table === undefined) return [];
  if (kind === 'unique' && columns) return namesOf(source, table, columns, ['UNIQUE', 'PRIMARY']);
  if (kind !== 'foreign key') return [];

  const statement = tokenize(violation.sql ?? '', violation.parameters);
  const names: string[] = [];
  for (const key of await foreignKeys(source)) {
    const parameters: unknown[] = [];
    const probe = isKeyword(statement[0], 'DELETE')
      ? sameName(key.parent, table) && orphansOfDelete(key, statement, source, parameters)
      : sameName(key.child, table) && orphansOfWrite(key, statement, source, parameters);
    if (!probe || (await source.run(`${probe} LIMIT 1`, parameters)).length === 0) continue;
    names.push(...(await namesOf(source, key.child, key.from, ['FOREIGN', 'REFERENCES'])));
  }
  return names;
}

async function foreignKeys({ run }: Source): Promise<ForeignKey[]> {
  const rows = await run<Record<keyof ForeignKey, string>>(
    `SELECT m.name AS child, k."table" AS parent, k.on_delete AS onDelete, json_group_array(k."from") AS "from",
       json_group_array(COALESCE(k."to", (SELECT name FROM pragma_table_info(k."table") WHERE pk = k.seq + 1))) AS "to"
     FROM sqlite_master m, pragma_foreign_key_list(m.name) k WHERE m.type = 'table' GROUP BY m.name, k.id`,
  );
  return rows.map((row) => ({
    ...row,
    from: JSON.parse(row.from) as string[],
    to: JSON.parse(row.to) as string[],
  }));
}

function filterOf(statement: readonly Token[], parameters: unknown[]): string {
  return render(clause(statement, 'WHERE', 'RETURNING'), parameters) || '1';
}

function orphansOfDelete(
  key: ForeignKey,
  statement: Token[],
  { quote }: Source,
  parameters: unknown[],
): string {
  if (key.onDelete !== 'NO ACTION' && key.onDelete !== 'RESTRICT') return '';
  const deleted = `SELECT ${key.to.map(quote).join()} FROM ${quote(key.parent)} WHERE ${filterOf(statement, parameters)}`;
  return `SELECT 1 FROM ${quote(key.child)} WHERE (${key.from.map(quote).join()}) IN (${deleted})`;
}

function orphansOfWrite(
  key: ForeignKey,
  statement: Token[],
  { quote }: Source,
  parameters: unknown[],
): string {
  let written: string;
  if (isKeyword(statement[0], 'UPDATE')) {
    const assignments = splitAtCommas(clause(statement, 'SET', 'WHERE', 'RETURNING'));
    const values = key.from.map((column, at) => {
      const assignment = assignments.find(([name]) => sameName(nameOf(name) ?? '', column));
      return `${assignment ? render(assignment.slice(2), parameters) : quote(column)} AS k${at}`;
    });
    written = `SELECT ${values.join()} FROM ${quote(key.child)} WHERE ${filterOf(statement, parameters)}`;
  } else {
    const listed = listedNames(statement);
    const places = key.from.map((column) => listed.findIndex((name) => sameName(name, column)) + 1);
    const rows = render(clause(statement, 'VALUES', 'ON', 'RETURNING'), parameters);
    if (rows === '' || places.includes(0)) return '';
    written = `SELECT ${places.map((place, at) => `column${place} AS k${at}`).join()} FROM (VALUES ${rows})`;
  }
  const given = key.to.map((_, at) => `w.k${at} IS NOT NULL`).join(' AND ');
  const match = key.to.map((column, at) => `p.${quote(column)} = +w.k${at}`).join(' AND ');
  return `SELECT 1 FROM (${written}) w WHERE ${given} AND NOT EXISTS (SELECT 1 FROM ${quote(key.parent)} p WHERE ${match})`;
}

/** The names of a table's constraints of some kinds on exactly these columns. Only its DDL has them. */
async function namesOf(
  source: Source,
  table: string,
  columns: readonly string[],
  kinds: string[],
): Promise<string[]> {
  const entries = await source.run<{ type: string; name: string; sql: string }>(
    'SELECT type, name, sql FROM sqlite_master WHERE tbl_name = ? COLLATE NOCASE AND sql IS NOT NULL',
    [table],
  );
  const matches = (listed: readonly string[]): boolean =>
    listed.length === columns.length && listed.every((one) => columns.some((other) => sameName(one, other)));

  return entries.flatMap(({ type, name, sql }) => {
    const tokens = tokenize(sql);
    if (type !== 'table') return isKeyword(tokens[1], ...kinds) && matches(listedNames(tokens)) ? [name] : [];
    return splitAtCommas(tokens.find(Array.isArray) ?? []).flatMap((definition) =>
      definition.flatMap((token, at) => {
        if (!isKeyword(token, 'CONSTRAINT') || !isKeyword(definition[at + 2], ...kinds)) return [];
        const listed = at === 0 ? listedNames(definition) : [nameOf(definition[0]) ?? ''];
        return matches(listed) ? (nameOf(definition[at + 1]) ?? []) : [];
      }),
    );
  });
}
