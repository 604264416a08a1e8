import { RuleDefinitionError } from '../../base/definition-error.js';
import type { LookupCondition, Scalar } from '../../definition/database.js';
import { isPlain, isScalar } from '../../rules/database/query.js';
import type { OwnFilter } from '../sql/connection.js';
import { fieldsIn } from '../sql/filter-fields.js';

/** The options that a scope gives each query of its model. */
export interface SequelizeScope {
  readonly where?: object;
  readonly include?: unknown;
}

/** Whether an included model keeps records out, as an inner join does. */
function joins({ include = [] }: SequelizeScope): boolean {
  return [include].flat().some((each) => {
    const { required, where } = Object(each) as { required?: boolean; where?: object };
    return required ?? where !== undefined;
  });
}

export function defaultScope(scope: SequelizeScope): OwnFilter[] | undefined {
  const fields = joins(scope) ? undefined : fieldsIn(scope.where ?? {});
  return fields?.length === 0 ? undefined : [{ title: 'the default scope', fields }];
}

const isValue = (value: unknown): value is Scalar | null => value === null || isScalar(value);

/** A scope that the rule has named is applied, where it only says what fields equal, and is otherwise refused. */
export function conditionsOf(scope: SequelizeScope, model: string): LookupCondition[] {
  const { where = {} } = scope;
  const conditions = Object.entries(where).map(([column, given]: [string, unknown]) => ({
    column,
    negated: false,
    values: Array.isArray(given) ? (given as unknown[]) : [given],
  }));
  const hasOnlyFields = isPlain(where) && Reflect.ownKeys(where).length === conditions.length;
  if (hasOnlyFields && !joins(scope) && conditions.every(({ values }) => values.every(isValue)))
    return conditions as LookupCondition[];
  throw new RuleDefinitionError(
    `this scope of ${model} has an operator, a join or an undefined value, which a look-up cannot apply. ` +
      `Pass ${model} itself, and write the conditions with where().`,
  );
}
