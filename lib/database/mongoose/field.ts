import type { SchemaType } from 'mongoose';
import { isNumeric } from '../../base/decimal.js';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { nearestName } from '../../definition/names.js';
import { isScalar } from '../../rules/database/query.js';
import type { AnyModel, MongoSource } from './source.js';
import { bsonTypeOf } from './values.js';

/** A value in the two forms that a filter needs. Mongoose runs a path's setters itself, so it must get `given`. */
export interface Held {
  readonly given: unknown;
  readonly stored: unknown;
}

export interface MongoField {
  readonly path: string;
  /** What the field would hold for this value. A value that it cannot hold gives nothing, and so matches nothing. */
  hold(value: unknown): readonly Held[];
}

/** What holds fields of its own, and so equals no one value. */
const CONTAINERS = ['Embedded', 'DocumentArrayElement', 'Map'];
const NUMBERS = ['Number', 'Double', 'Int32', 'BigInt', 'Decimal128'];

/** A document holds 16 MB, and so does a query. */
const LARGEST = 15_000_000;

/** The path that a name means: itself, an alias's target, or `_id` for `id`. */
export function pathOf({ schema }: AnyModel, name: string): string | undefined {
  if (schema.path(name)) return name;
  const { aliases } = schema as { aliases?: Record<string, string> };
  if (aliases && Object.hasOwn(aliases, name)) return aliases[name];
  return name === 'id' ? '_id' : undefined;
}

export function pathsOf({ schema }: AnyModel): string[] {
  return Object.keys(schema.paths);
}

/** The type of a path's values, or of the items of its list. */
function typeOf(type: SchemaType): string {
  if (type.instance !== 'Array') return type.instance;
  // Early releases of Mongoose 8 lack the method.
  const item =
    type.getEmbeddedSchemaType?.() ?? (type as { $embeddedSchemaType?: SchemaType }).$embeddedSchemaType;
  return item ? typeOf(item) : 'Mixed';
}

/** Only a scalar is asked about, so that a client's object or list never becomes an operator. */
function isValue(value: unknown): boolean {
  if (typeof value === 'bigint') return BigInt.asIntN(64, value) === value;
  if (typeof value === 'string' || value instanceof Uint8Array) return Buffer.byteLength(value) <= LARGEST;
  return isScalar(value) || bsonTypeOf(value) !== undefined;
}

/** Mongoose would also take `true` for 1, `0x10` for 16 and `room 5` for a day in May. */
function isOfType(value: unknown, type: string): boolean {
  if (typeof value === 'boolean') return type === 'Boolean' || type === 'Mixed';
  if (typeof value !== 'string') return true;
  return NUMBERS.includes(type) ? isNumeric(value) : type !== 'Date' || /^\d{4}-\d\d/.test(value);
}

function modelField(model: AnyModel, name: string): MongoField {
  const path = pathOf(model, name);
  const schemaType = path === undefined ? undefined : (model.schema.path(path) as SchemaType | undefined);
  if (path === undefined || schemaType === undefined) {
    // Under `strictQuery`, Mongoose would drop the condition, and every document would match.
    throw new RuleDefinitionError(
      `the model ${model.modelName} has no path "${name}". Did you mean "${nearestName(name, pathsOf(model))}"?`,
    );
  }
  const type = typeOf(schemaType);
  if (CONTAINERS.includes(type))
    throw new RuleDefinitionError(
      `"${path}" of the model ${model.modelName} holds objects. Name a path inside it.`,
    );
  return {
    path,
    hold(given): Held[] {
      if (!isValue(given) || !isOfType(given, type)) return [];
      try {
        // One at a time, since one value that does not cast fails a whole `$in`.
        const filter = model.find().cast(model, { [path]: model.base.trusted({ $in: [given] }) });
        const [stored] = (filter as Record<string, { $in: unknown[] }>)[path].$in;
        const isHeld = typeof stored === 'bigint' ? isValue(stored) : stored !== null && stored !== undefined;
        return isHeld ? [{ given, stored }] : [];
      } catch {
        // The cast or one of the app's setters refused the value, so no write could have stored it.
        return [];
      }
    },
  };
}

/** With no schema to tell, text that spells an ObjectId is looked for in both forms. */
function bareField({ connection }: MongoSource, name: string): MongoField {
  return {
    path: name === 'id' ? '_id' : name,
    hold(given): Held[] {
      if (!isValue(given)) return [];
      const isId = typeof given === 'string' && /^[\da-f]{24}$/i.test(given);
      const forms = isId ? [given, new connection.base.Types.ObjectId(given)] : [given];
      return forms.map((stored) => ({ given, stored }));
    },
  };
}

/** A rule's column in a collection. With no name it is the primary key. */
export function fieldOf(source: MongoSource, name = '_id'): MongoField {
  return source.model ? modelField(source.model, name) : bareField(source, name);
}
