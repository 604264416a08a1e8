import type { JsonSchema } from '../../definition/rule.js';
import type { PlannedResponse } from '../responses/step.js';
import type { SchemaUse } from './components.js';
import { responseSchemaOf, type Naming } from './schema.js';

/** What one `@Responds()` adds to its operation. */
export interface DescribedOutput extends SchemaUse {
  readonly response: PlannedResponse;
  readonly schemas: readonly [JsonSchema];
}

export function describeOutput(response: PlannedResponse, naming: Naming): Omit<DescribedOutput, 'where'> {
  const { schema, models } = responseSchemaOf(response, naming);
  return {
    response,
    schemas: [response.isList ? { type: 'array', items: schema } : schema],
    models,
    isOutput: true,
  };
}
