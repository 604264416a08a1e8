import { looseKey } from '../../rules/comparison/loose.js';

const NUMBERS = ['Long', 'Int32', 'Double', 'Decimal128'];
const VALUES = ['ObjectId', 'Binary', ...NUMBERS];

/** The class of one of the driver's own values. It is read from the prototype, which JSON cannot forge. */
export function bsonTypeOf(value: unknown): string | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  const type = (Object.getPrototypeOf(value) as { _bsontype?: string } | null)?._bsontype;
  return VALUES.find((name) => name === type);
}

/** Text that two stored values share if the server, with no collation, calls them equal. */
export function printOf(value: unknown): string {
  if (typeof value === 'string') return `text ${value}`;
  if (value instanceof Date) return `date ${value.getTime()}`;
  if (value instanceof Uint8Array) return `bytes ${Buffer.from(value).toString('base64')}`;
  const type = bsonTypeOf(value);
  if (type === 'Binary') return `bytes ${(value as Buffer).toString('base64')}`;
  if (typeof value === 'number' || typeof value === 'bigint' || NUMBERS.includes(type ?? ''))
    return `number ${String(looseKey(String(value)))}`;
  return type !== undefined || typeof value === 'boolean' ? `${type} ${String(value)}` : 'other';
}

/** The values that a filter on this path compares. It goes through lists, and looks at each of their items. */
export function valuesAt(document: unknown, path: string): unknown[] {
  const step = (values: unknown[], key: string): unknown[] =>
    values.flatMap((value) => (value as Record<string, unknown> | null | undefined)?.[key]);
  return path.split('.').reduce(step, [document]);
}
