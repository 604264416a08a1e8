import type { JsonSchema } from '../definition/rule.js';
import type { RuleObject, RuleSet } from '../definition/rule-set.js';
import { toJsonSchema, type JsonSchemaOptions } from '../json-schema/to-json-schema.js';
import type { PlanNode } from '../plan/node.js';
import type { Shortcuts } from '../runtime/run.js';
import { BaseSchema, type LiteSchema } from './base-schema.js';
import type { Environment } from './execute.js';
import type { CompileOptions } from './options.js';
import { jsonSchemaConverter, standardProps, type StandardProps } from './standard.js';

const BRAND = Symbol.for('nestjs-rulebase.schema');

/** A rule set, or the rules of the input as a whole. */
export type WholeRules = RuleSet | RuleObject;

/**
 * A compiled rule set. It is also a Standard Schema and a Standard JSON Schema.
 *
 * @example
 * const result = compile({ age: 'required|integer' }).validateSync({ age: '42' });
 */
export interface Schema<T = unknown, Input = unknown> extends LiteSchema<T, Input> {
  toJsonSchema(options?: JsonSchemaOptions): JsonSchema;
  readonly '~standard': StandardProps<T, Input>;
}

export class CompiledSchema<T = unknown> extends BaseSchema<T> implements Schema<T> {
  declare readonly source: WholeRules;
  declare protected standard: StandardProps<T> | undefined;

  constructor(
    source: WholeRules,
    plan: PlanNode,
    shortcuts: Shortcuts | undefined,
    environment: Environment,
  ) {
    super(plan, shortcuts, environment);
    this.source = source;
  }

  get [BRAND](): true {
    return true;
  }

  get options(): CompileOptions {
    return this.environment.options;
  }

  override get '~standard'(): StandardProps<T> {
    return (this.standard ??= {
      ...standardProps((input) => this.run(input)),
      jsonSchema: jsonSchemaConverter((options) => this.toJsonSchema(options)),
    });
  }

  toJsonSchema(options: JsonSchemaOptions = {}): JsonSchema {
    return toJsonSchema(this.plan, options, this.environment.settings.unknown, this.source);
  }
}

export function isSchema(value: unknown): value is CompiledSchema {
  return typeof value === 'object' && value !== null && BRAND in value;
}
