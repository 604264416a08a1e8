import type { JsonSchema } from '../../definition/rule.js';
import type { ErrorFormat } from '../../request/options.js';
import type { RoutePlan } from '../route-plan/plan.js';
import { VARIES } from './schema.js';
import type { ApiResponses } from './written.js';

const TEXT = { type: 'string' };
const TEXTS = { type: 'array', items: TEXT };
const ERRORS = {
  type: 'object',
  description: 'The messages of each field, by its dotted path.',
  additionalProperties: TEXTS,
  example: { 'items.0.quantity': ['...'] },
};
const TRUNCATED = {
  truncated: { type: 'boolean', description: 'Given when there were more errors than these.' },
};

const code = (status: number): JsonSchema => ({ type: 'integer', enum: [status] });

function content(required: JsonSchema, optional: JsonSchema = {}, type = 'application/json'): object {
  const schema = {
    type: 'object',
    properties: { ...required, ...optional },
    required: Object.keys(required),
  };
  return { content: { [type]: { schema: structuredClone(schema) } } };
}

function invalid(format: ErrorFormat, description: string): ApiResponses {
  if (typeof format === 'function') return { 422: { description } };
  if (format === 'nest') {
    return { 400: { description, ...content({ statusCode: code(400), message: TEXTS, error: TEXT }) } };
  }
  if (format === 'laravel') {
    return {
      422: { description, ...content({ statusCode: code(422), message: TEXT, errors: ERRORS }, TRUNCATED) },
    };
  }
  const problem = { type: TEXT, title: TEXT, status: code(422), detail: TEXT, errors: ERRORS };
  return { 422: { description, ...content(problem, TRUNCATED, 'application/problem+json') } };
}

export function failureResponses(
  { inputs: all, authorizations }: RoutePlan,
  format: ErrorFormat = 'laravel',
): ApiResponses {
  const authorizes = authorizations.length > 0 || all.some(({ preview }) => preview.authorizes);
  const refuses = all.some(({ declaration }) => declaration.options.onFail !== 'continue');
  const varies = all.some(({ preview }) => preview.varies);
  const findsRecord = all.some(({ preview }) => preview.findsRecord);
  const refusal = (status: number): object =>
    content({ statusCode: code(status), message: TEXT }, { error: TEXT });
  return {
    ...(authorizes && { 403: { description: 'The request is not authorized.', ...refusal(403) } }),
    ...(findsRecord && { 404: { description: 'There is no such record.', ...refusal(404) } }),
    ...(refuses && invalid(format, `The input breaks a rule.${varies ? ` ${VARIES}` : ''}`)),
  };
}
