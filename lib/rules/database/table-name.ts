import type { TableRef } from '../../definition/database.js';

export function tableName(table: TableRef): string {
  if (typeof table === 'string') return table;
  // Drizzle's `name` may be a column, and that of a Mongoose model is always "model".
  const own: unknown =
    Reflect.get(Object(table), Symbol.for('drizzle:Name')) ?? Reflect.get(Object(table), 'modelName');
  if (typeof own === 'string') return own;
  const entity = table as { name?: unknown; options?: { name?: unknown } } | undefined;
  return String(typeof table === 'function' ? table.name : (entity?.options?.name ?? entity?.name));
}
