import { nameOf, tokenize, wordsOf } from './sql-tokens.js';

/** Why a database refused a write, as far as its error says. */
export interface Violation {
  /** A `conflict` is a deadlock or a serialization failure, which a race for a unique value can also end in. */
  readonly kind: 'unique' | 'conflict' | 'foreign key' | 'other';
  /** The constraint or the index. */
  readonly name?: string;
  readonly schema?: string;
  readonly table?: string;
  /** The words that describe the index's key, among which are its columns. */
  readonly columns?: readonly string[];
  /** The duplicate, as the database prints it. */
  readonly value?: string;
  readonly sql?: string;
  readonly parameters?: readonly unknown[];
}

/** What pg, mysql2 and the SQLite drivers put on their errors. TypeORM copies it, and adds the statement. */
interface DriverError {
  readonly message?: unknown;
  readonly code?: unknown;
  readonly errno?: unknown;
  readonly severity?: string;
  readonly constraint?: string;
  readonly schema?: string;
  readonly table?: string;
  readonly detail?: string;
  readonly sqlMessage?: string;
  readonly sql?: unknown;
  readonly query?: unknown;
  readonly parameters?: readonly unknown[];
}

export function violationOf(thrown: unknown): Violation | undefined {
  const error = Object(thrown) as DriverError;
  const sql = [error.query, error.sql].find((text) => typeof text === 'string');
  const violation = error.severity
    ? fromPostgres(error)
    : error.sqlMessage
      ? fromMysql(error)
      : fromSqlite(error);
  return violation && { ...targetOf(sql), sql, parameters: error.parameters, ...violation };
}

function fromPostgres({
  code,
  constraint: name,
  schema,
  table,
  detail = '',
}: DriverError): Violation | undefined {
  if (code === '40P01' || code === '40001') return { kind: 'conflict' };
  if (code !== '23505') return name ? { kind: 'other', name } : undefined;
  const split = detail.indexOf(')=(');
  if (split < 0) return { kind: 'unique', name, schema, table };
  const columns = wordsOf(detail.slice(detail.indexOf('('), split));
  return {
    kind: 'unique',
    name,
    schema,
    table,
    columns,
    value: detail.slice(split + 3, detail.lastIndexOf(')')),
  };
}

function fromMysql({ errno, sqlMessage = '' }: DriverError): Violation | undefined {
  if (errno === 1213) return { kind: 'conflict' };
  if (errno === 1062) {
    // The key is read from the end, because the value before it is the client's text.
    const [, value, key] = /^[^']*'(.*)'[^']*'([^']*)'[^']*$/s.exec(sqlMessage) ?? [];
    // MySQL 8 puts the table before the key's name.
    return { kind: 'unique', name: key?.slice(key.indexOf('.') + 1), value };
  }
  if (![1451, 1452, 3819, 4025].includes(errno as number)) return undefined;
  return { kind: 'other', name: /CONSTRAINT [`']([^`']+)/i.exec(sqlMessage)?.[1] };
}

function fromSqlite({ message }: DriverError): Violation | undefined {
  const match = /(?:^|: | - )(UNIQUE|CHECK|FOREIGN KEY) constraint failed(?:: (.+))?$/.exec(String(message));
  if (!match) return undefined;
  const [, kind, subject = ''] = match;
  if (kind === 'FOREIGN KEY') return { kind: 'foreign key' };
  if (kind === 'CHECK') return { kind: 'other', name: subject };
  if (subject.startsWith("index '")) return { kind: 'unique', name: subject.slice(7, -1) };
  const table = subject.slice(0, subject.indexOf('.'));
  return { kind: 'unique', table, columns: subject.split(', ').map((path) => path.slice(table.length + 1)) };
}

/** The table that a statement writes to. */
function targetOf(sql = ''): Pick<Violation, 'schema' | 'table'> {
  const [, rest = ''] = /\b(?:INTO|UPDATE(?: IGNORE| OR \w+)?|DELETE\s+FROM)\s([^]{1,300})/i.exec(sql) ?? [];
  const [first, dot, second] = tokenize(rest).map(nameOf);
  return dot === '.' ? { schema: first, table: second } : { table: first };
}
