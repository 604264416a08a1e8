import { Ajv } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import formats from 'ajv-formats';
import { mapSchemas } from '../../lib/json-schema/dialect.js';

export const TARGETS = ['draft-2020-12', 'draft-07', 'openapi-3.0'] as const;

// Unknown keywords and formats are errors, and each schema is held to its meta-schema.
const options = {
  strictTypes: false,
  strictTuples: false,
  addUsedSchema: false,
  keywords: ['example'],
  discriminator: true,
  code: { optimize: false },
};
const latest = formats.default(new Ajv2020(options));
const draft07 = formats.default(new Ajv(options));

/** Ajv knows OpenAPI's `nullable`, but not its boolean `exclusiveMinimum`. */
function withNumericBounds(schema: Record<string, unknown>) {
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum, ...rest } = schema;
  return {
    ...rest,
    ...(minimum !== undefined && { [exclusiveMinimum === true ? 'exclusiveMinimum' : 'minimum']: minimum }),
    ...(maximum !== undefined && { [exclusiveMaximum === true ? 'exclusiveMaximum' : 'maximum']: maximum }),
  };
}

export function acceptor(
  schema: Record<string, unknown>,
  target: (typeof TARGETS)[number] = 'draft-2020-12',
) {
  if (target === 'draft-2020-12') return latest.compile(schema);
  return draft07.compile(target === 'draft-07' ? schema : mapSchemas(schema, withNumericBounds));
}

/** For a schema that refers to the components of an OpenAPI document. Ajv takes no `mapping`, and needs none. */
export function acceptorIn(document: { components: { schemas: object } }, schema: object) {
  const whole = JSON.stringify({ allOf: [schema], definitions: document.components.schemas }, (key, value) =>
    key === 'discriminator' ? undefined : value,
  );
  const { definitions, ...root } = JSON.parse(whole.replaceAll('#/components/schemas/', '#/definitions/'));
  const bodies = Object.entries(definitions).map(([name, body]) => [
    name,
    mapSchemas(body as never, withNumericBounds),
  ]);
  return acceptor({ ...root, definitions: Object.fromEntries(bodies) }, 'openapi-3.0');
}
