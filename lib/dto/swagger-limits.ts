import { getOwn, type Fields } from '../base/values.js';
import type { RuleItem } from '../definition/rule-set.js';
import { Engine } from '../validator/engine.js';

// Swagger's compiler plugin copies limits from decorators that it knows, and @Rules() is none of them. These are the
// same limits, read from the rules, so that a route needs no @ValidateRequest() to have them documented.

const OF_VALUES = ['minimum', 'maximum', 'minLength', 'maxLength', 'pattern', 'format', 'enum'];
const OF_LISTS = ['minItems', 'maxItems', 'uniqueItems'];

let engine: Engine | undefined;

function schemaOf(rules: readonly RuleItem[]): Fields {
  try {
    const compiled = (engine ??= new Engine({ blank: 'value' })).compile({ value: rules });
    const schema = getOwn(compiled.toJsonSchema({ target: 'openapi-3.0' }).properties, 'value') as Fields;
    return compiled.plan.children[0].field.has('distinct') ? { uniqueItems: true, ...schema } : schema;
  } catch {
    // The rules may name one of the module's own, which is not known here. The boot reports real mistakes.
    return {};
  }
}

/** A property's limits as options of `@ApiProperty`, where those of a list's items stand beside the list's own. */
export function limitsOf(rules: readonly RuleItem[]): Fields {
  const schema = schemaOf(rules);
  const values = (schema.items ?? schema) as Fields;
  const entries = [
    ...OF_VALUES.map((name) => [name, values[name]]),
    ...OF_LISTS.map((name) => [name, schema[name]]),
  ];
  const limits: Fields = Object.fromEntries(entries.filter(([, limit]) => limit !== undefined));
  // Swagger would take the 0 of `gt:0` for a value that is allowed.
  if (values.exclusiveMinimum) limits.exclusiveMinimum = true;
  if (values.exclusiveMaximum) limits.exclusiveMaximum = true;
  if (!Array.isArray(limits.enum)) return limits;
  return {
    ...limits,
    enum: limits.enum.filter((member) => member !== null),
    ...(values !== schema && { isArray: true }),
  };
}
