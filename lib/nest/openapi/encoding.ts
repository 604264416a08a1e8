import type { JsonSchema } from '../../definition/rule.js';
import type { PlanNode } from '../../plan/node.js';
import { targetOf, type Unlinked } from './schema.js';

// OpenAPI's defaults for a list or an object in a query or a form are not what our readers take.

/** What a schema stands for, past a reference or a `null` beside it. */
function resolved(schema: JsonSchema, models: Unlinked['models']): JsonSchema {
  const [first] = (schema.anyOf ?? []) as JsonSchema[];
  if (schema.type === undefined && first !== undefined) return resolved(first, models);
  return targetOf(schema, models)?.schema ?? schema;
}

function conversionOf(node: PlanNode | undefined, name: string): { readonly params: unknown } | undefined {
  return node?.field.conversions.find(({ rule }) => rule.name === name);
}

/** How a field is written in a query, where that is not OpenAPI's default. */
export function styleOf(field: JsonSchema, node: PlanNode | undefined, models: Unlinked['models']): object {
  if (conversionOf(node, 'split')?.params === ',') return { style: 'form', explode: false };
  return resolved(field, models).type === 'object' ? { style: 'deepObject', explode: true } : {};
}

function encodingOf(field: JsonSchema, node: PlanNode | undefined, models: Unlinked['models']): object {
  // Without an entry, an object is sent as JSON text, which is what this rule reads.
  if (conversionOf(node, 'parse_json')) return {};
  const { type, items } = resolved(field, models);
  const isList = type === 'array' && (items as JsonSchema | undefined)?.format !== 'binary';
  return { ...(isList && { style: 'form', explode: true }), ...styleOf(field, node, models) };
}

/** The `encoding` of a form. Without it Swagger UI joins a list's items with commas, and sends an object as text. */
export function formEncoding(
  { schema, models }: Unlinked,
  plan: PlanNode | undefined,
): Record<string, object> {
  const whole = resolved(schema, models);
  const options = [whole, ...((whole.oneOf ?? []) as JsonSchema[]).map((each) => resolved(each, models))];
  const nodes = [plan, ...(plan?.variant?.options.values() ?? [])].flatMap((node) => node?.children ?? []);
  const entries = options
    .flatMap(({ properties }) => Object.entries((properties ?? {}) as Record<string, JsonSchema>))
    .map(
      ([name, field]) =>
        [
          name,
          encodingOf(
            field,
            nodes.find(({ key }) => key === name),
            models,
          ),
        ] as const,
    );
  return Object.fromEntries(entries.filter(([, encoding]) => Object.keys(encoding).length > 0));
}
