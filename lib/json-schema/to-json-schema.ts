import { RuleDefinitionError } from '../base/definition-error.js';
import { descriptionOf } from '../definition/doc.js';
import type { JsonSchema } from '../definition/rule.js';
import type { PlanNode } from '../plan/node.js';
import type { UnknownKeys } from '../runtime/settings.js';
import { described } from './combine.js';
import { DIALECTS, mapSchemas, type Target } from './dialect.js';
import { Models } from './models.js';
import type { Io } from './presence.js';
import { SchemaWriter } from './schema-writer.js';

/**
 * The options of `toJsonSchema()`.
 *
 * @example
 * schema.toJsonSchema({ target: 'openapi-3.0', io: 'output' });
 */
export interface JsonSchemaOptions {
  /** Default: `draft-2020-12`. */
  target?: Target;
  /** Whether to describe what is accepted or what comes out. Default: `input`. */
  io?: Io;
}

/** A schema that accepts all canonical JSON that the plan does: numbers as numbers, and no blank text. */
export function toJsonSchema(
  plan: PlanNode,
  options: JsonSchemaOptions,
  unknown: UnknownKeys,
  source: object = {},
): JsonSchema {
  const { target = 'draft-2020-12', io = 'input' } = options;
  if (!Object.hasOwn(DIALECTS, target)) {
    const known = Object.keys(DIALECTS).join(', ');
    throw new RuleDefinitionError(`Unknown JSON Schema target "${target}". Use one of: ${known}.`);
  }
  const dialect = DIALECTS[target];
  const models = new Models(`#/${dialect.definitions}/`);
  const written = described(
    new SchemaWriter({ dialect, io, unknown, models }).write(plan),
    descriptionOf(source),
  );
  const schema = { ...dialect.header, ...mapSchemas(written, dialect.rewrite) };
  if (models.referred.size === 0) return schema;
  const definitions = [...models.referred].map(([key, model]) => [
    key,
    mapSchemas(model.schema, dialect.rewrite),
  ]);
  return { ...schema, [dialect.definitions]: Object.fromEntries(definitions) };
}
