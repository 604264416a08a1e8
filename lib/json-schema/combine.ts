import type { JsonSchema } from '../definition/rule.js';

const LOWER_BOUND = /^(?:min(?:imum|Length|Items|Properties)|exclusiveMinimum)$/;
const UPPER_BOUND = /^(?:max(?:imum|Length|Items|Properties)|exclusiveMaximum)$/;

/** Keywords that hold for `null` too, so that adding it to `type` would not be enough. */
const APPLICATORS = ['$ref', 'allOf', 'oneOf', 'not', 'if'];

/** Adds keywords to a schema, so that a value must satisfy the old and the new. */
export function addKeywords(schema: JsonSchema, keywords: JsonSchema): JsonSchema {
  for (const [keyword, value] of Object.entries(keywords)) {
    const old = schema[keyword];
    if (value === undefined || JSON.stringify(old) === JSON.stringify(value)) continue;
    if (old === undefined) schema[keyword] = value;
    else if (LOWER_BOUND.test(keyword)) schema[keyword] = Math.max(old as number, value as number);
    else if (UPPER_BOUND.test(keyword)) schema[keyword] = Math.min(old as number, value as number);
    else if (keyword === 'description') schema.description = `${old} ${value}`;
    else if (keyword === 'items') schema.items = addKeywords({ ...(old as JsonSchema) }, value as JsonSchema);
    else if (keyword === 'required') schema.required = [...new Set([old, value].flat())];
    else schema.allOf = [schema.allOf ?? [], keyword === 'allOf' ? value : { [keyword]: value }].flat();
  }
  return schema;
}

/** A schema with the user's own words in front of any that the rules gave it. */
export function described(schema: JsonSchema, description: unknown): JsonSchema {
  if (description === undefined) return schema;
  return { ...schema, ...addKeywords({ description }, { description: schema.description }) };
}

/** A format says nothing about `null`. */
function isOnlyFormat(schema: JsonSchema): boolean {
  return Object.keys(schema).join() === 'format';
}

/** The same schema, accepting `null` as well. */
export function orNull(schema: JsonSchema): JsonSchema {
  if (APPLICATORS.some((keyword) => keyword in schema)) return either(schema, { type: 'null' });
  const { const: only, ...result } = schema;
  if (only !== undefined) result.enum = [only];
  if (result.type !== undefined) result.type = [result.type, 'null'].flat();
  if (Array.isArray(result.enum)) result.enum = [...new Set([...result.enum, null])];
  if (Array.isArray(result.anyOf) && !result.anyOf.some(isOnlyFormat)) {
    result.anyOf = [...result.anyOf, { type: 'null' }];
  }
  return result;
}

/** One schema or the other, with the first one's description kept where readers look for it. */
export function either({ description, ...first }: JsonSchema, second: JsonSchema): JsonSchema {
  return addKeywords({ anyOf: [first, second] }, { description });
}
