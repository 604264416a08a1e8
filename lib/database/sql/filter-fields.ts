import { isPlain } from '../../rules/database/query.js';

/**
 * The fields that an ORM's condition reads, through its `and`, `or` and `not`. It is `undefined` for a function or
 * for raw SQL, where they cannot be told.
 */
export function fieldsIn(condition: unknown): string[] | undefined {
  if (!isPlain(condition)) return undefined;
  const keys = Array.isArray(condition) ? Object.keys(condition) : Reflect.ownKeys(condition as object);
  const lists = keys.map((key) => {
    // Sequelize's operators are symbols, and MikroORM's begin with a dollar.
    const isField = typeof key === 'string' && !key.startsWith('$') && !Array.isArray(condition);
    return isField ? [key] : fieldsIn(Reflect.get(condition as object, key));
  });
  return lists.includes(undefined) ? undefined : (lists as string[][]).flat();
}
