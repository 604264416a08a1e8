import { RuleDefinitionError } from '../../base/definition-error.js';
import { EACH, isIndex } from '../../base/path.js';
import type { FieldInfo } from '../../definition/context.js';
import {
  type QueryDraft,
  type Filter,
  isObject,
  type Operand,
  outlineOf,
  type DatabaseQuery,
} from './query.js';
import { assertScope } from './scope.js';

/** Reads the parameters of `exists` or `unique`, or the draft that a builder carried. */
export function parseQuery(
  rule: DatabaseQuery['rule'],
  params: readonly string[],
  field: FieldInfo,
  payload: unknown,
): DatabaseQuery {
  const draft = (payload as QueryDraft | undefined) ?? draftOf(rule, params);
  const { table, column, filters, withTrashed, unscoped = false } = draft;
  const { database, scope } = field.services;
  if (!table) throw new RuleDefinitionError('needs a table or an entity. Is it imported in a cycle?');
  const query: DatabaseQuery = {
    rule,
    table,
    column: column ?? guessColumn(rule, field),
    filters: filters.map((filter) => bind(filter, field)),
    withTrashed,
    unscoped,
    scope,
    list: field.has('array') || field.has('list'),
    keyed: field.shape === 'either',
  };
  database?.verify?.(outlineOf(query));
  if (!query.unscoped) assertScope(scope, database);
  return query;
}

function draftOf(rule: DatabaseQuery['rule'], params: readonly string[]): QueryDraft {
  const [table, column, ...rest] = params;
  const filters: Filter<string>[] = [];
  if (rule === 'unique') {
    const [id = '', idColumn] = rest.splice(0, 2);
    if (id !== '' && id.trim().toUpperCase() !== 'NULL') {
      filters.push({ column: nameOf(idColumn), test: 'ignore', operand: operandOf(id) });
    }
  }
  for (let index = 0; index < rest.length; index += 2)
    filters.push(pairOf(rest[index].trim(), rest[index + 1]));
  return { table: table.trim(), column: nameOf(column), filters };
}

function nameOf(param = ''): string | undefined {
  const name = param.trim();
  return name === '' || name === 'NULL' ? undefined : name;
}

function pairOf(column: string, text: string | undefined): Filter<string> {
  if (text === undefined) throw new RuleDefinitionError(`has no value for the column "${column}".`);
  if (text === 'NULL' || text === 'NOT_NULL') {
    return { column, test: text === 'NULL' ? 'is' : 'not', operand: { values: [null] } };
  }
  if (text.startsWith('!')) return { column, test: 'not', operand: operandOf(text.slice(1)) };
  return { column, test: 'is', operand: operandOf(text) };
}

function operandOf(text: string): Operand<string> {
  const isField = text.length > 2 && text.startsWith('[') && text.endsWith(']');
  return isField ? { field: text.slice(1, -1) } : { values: [text] };
}

/** The field's own name. The items of a list have none: for `exists` they are taken to be primary keys. */
function guessColumn(rule: DatabaseQuery['rule'], { segments }: FieldInfo): string | undefined {
  const last = segments.at(-1);
  if (last !== undefined && last !== EACH && !isIndex(last)) return last;
  if (rule === 'exists') return undefined;
  throw new RuleDefinitionError(
    'cannot tell the column from the field. Name it, as in "unique:users,email".',
  );
}

function bind({ column, test, operand }: Filter<string>, field: FieldInfo): Filter {
  if (test !== 'ignore' && (typeof column !== 'string' || column === '')) {
    throw new RuleDefinitionError('a condition needs a column and a value, or an object of them.');
  }
  if ('values' in operand) for (const value of operand.values) assertComparable(value, column);
  if (!('field' in operand)) return { column, test, operand };
  return { column, test, operand: { field: field.ref(operand.field) } };
}

/** Refuses what no column can be compared with. Only the database can tell that of other objects. */
export function assertComparable(value: unknown, column = 'id'): void {
  if (value === undefined) {
    throw new RuleDefinitionError(
      `the condition on "${column}" is undefined. Pass null for NULL, or use whereField() for another field.`,
    );
  }
  // TypeORM's brand of `IsNull()`, `In()` and the like.
  const isOperator = isObject(value) && Reflect.get(value, '@instanceof') === Symbol.for('FindOperator');
  const kind = isOperator ? 'FindOperator' : value instanceof Promise ? 'Promise' : typeof value;
  if (['FindOperator', 'Promise', 'function', 'symbol'].includes(kind)) {
    throw new RuleDefinitionError(`the condition on "${column}" is a ${kind}. Pass the column's own value.`);
  }
}
