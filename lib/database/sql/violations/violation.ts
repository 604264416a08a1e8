import type { Violation } from '../../../definition/database.js';
import { nameOf, namesIn, tokenize } from '../dialects/tokens.js';
import { type DriverError, driverErrorOf } from '../driver-error.js';
import { prismaViolationOf } from './prisma-error.js';

/** A violation, with the statement that failed, or the name of the ORM's model, if the error has it. */
export type FailedStatement = Violation &
  Pick<DriverError, 'sql' | 'parameters'> & { readonly model?: string };

export function violationOf(thrown: unknown): FailedStatement | undefined {
  const error = driverErrorOf(thrown);
  if (!error) return prismaViolationOf(thrown);
  const { state, errno, sql, parameters } = error;
  const violation = (state ? fromPostgres : errno ? fromMysql : fromSqlite)(error);
  if (!violation) return undefined;
  const target = targetOf(sql);
  const table = violation.table ?? target.table;
  const schema = violation.schema ?? (table === target.table ? target.schema : undefined);
  return { ...violation, schema, table, sql, parameters };
}

function fromPostgres({ state, constraint, schema, table, detail = '' }: DriverError): Violation | undefined {
  if (state === '40P01' || state === '40001') return { kind: 'conflict' };
  if (state !== '23505') {
    return constraint ? { kind: state === '23503' ? 'foreign key' : 'check', constraint } : undefined;
  }
  const split = detail.indexOf(')=(');
  if (split < 0) return { kind: 'unique', constraint, schema, table };
  const columns = namesIn(detail.slice(detail.indexOf('(') + 1, split)).filter((name) => name !== ',');
  return {
    kind: 'unique',
    constraint,
    schema,
    table,
    columns,
    value: detail.slice(split + 3, detail.lastIndexOf(')')),
  };
}

function fromMysql({ errno, message }: DriverError): Violation | undefined {
  if (errno === 1213) return { kind: 'conflict' };
  if (errno === 1062) {
    // The key is read from the end, because the value before it is the client's text.
    const [, value, key = ''] = /^[^']*'(.*)'[^']*'([^']*)'[^']*$/s.exec(message) ?? [];
    // MySQL 8 puts the table before the key's name.
    return { kind: 'unique', constraint: key.slice(key.indexOf('.') + 1), value };
  }
  if (![1451, 1452, 3819, 4025].includes(errno as number)) return undefined;
  const constraint = /CONSTRAINT [`']([^`']+)/i.exec(message)?.[1];
  return { kind: errno === 1451 || errno === 1452 ? 'foreign key' : 'check', constraint };
}

function fromSqlite({ message }: DriverError): Violation | undefined {
  // Some ORMs put the statement, with the client's text, before the database's own words.
  const match = /^(?:.*(?:: | - ))?(UNIQUE|CHECK|FOREIGN KEY) constraint failed(?:: (.+))?$/s.exec(message);
  if (!match) return undefined;
  const [, kind, subject = ''] = match;
  if (kind === 'FOREIGN KEY') return { kind: 'foreign key' };
  if (kind === 'CHECK') return { kind: 'check', constraint: subject };
  if (subject.startsWith("index '")) return { kind: 'unique', constraint: subject.slice(7, -1) };
  const table = subject.slice(0, subject.indexOf('.'));
  return { kind: 'unique', table, columns: subject.split(', ').map((path) => path.slice(table.length + 1)) };
}

/** The table that a statement writes to. */
function targetOf(sql = ''): Pick<Violation, 'schema' | 'table'> {
  const [, rest = ''] = /\b(?:INTO|UPDATE(?: IGNORE| OR \w+)?|DELETE\s+FROM)\s([^]{1,300})/i.exec(sql) ?? [];
  const [first, dot, second] = tokenize(rest).map(nameOf);
  return dot === '.' ? { schema: first, table: second } : { table: first };
}
