import { RuleDefinitionError } from '../base/definition-error.js';
import type { AnyRule, JsonSchema } from './rule.js';
import { ruleCall, ruleObject, type RuleObject, type RuleSet } from './rule-set.js';

/**
 * What `Rule.doc` says of a field.
 *
 * @example
 * const said: FieldDoc = { description: 'Where receipts go.', example: 'kim@example.com' };
 */
export interface FieldDoc {
  readonly title?: string;
  readonly description?: string;
  readonly example?: unknown;
  readonly deprecated?: boolean;
}

const KEYS = ['title', 'description', 'example', 'deprecated'];

/** Checks nothing. Its parameter is the `FieldDoc` as JSON, and no rule string can spell its name. */
const docRule: AnyRule = { name: 'doc|json', message: '' };

/**
 * Describes a field in JSON Schema and OpenAPI. It checks nothing.
 *
 * @example
 * rules({ email: ['required|email', Rule.doc({ description: 'Where receipts go.', example: 'kim@example.com' })] });
 */
export function doc(said: FieldDoc): RuleObject<'bail'> {
  const stray = Object.keys(Object(said)).find((key) => !KEYS.includes(key));
  if (typeof said !== 'object' || said === null || stray !== undefined)
    throw new RuleDefinitionError(`Rule.doc() takes an object with any of: ${KEYS.join(', ')}.`);
  const json = JSON.stringify(said, (_key, value) => (typeof value === 'bigint' ? String(value) : value));
  // To the type checker it counts as `bail`, which says nothing of the field's type either.
  return ruleObject(ruleCall(docRule, [json]));
}

/** The keywords of a field's `Rule.doc`, in draft 2020-12. */
export function docKeywords(field: { paramsOf(rule: string): readonly string[] | undefined }): JsonSchema {
  const [json = '{}'] = field.paramsOf(docRule.name) ?? [];
  const { example, ...keywords } = JSON.parse(json) as FieldDoc;
  return example === undefined ? keywords : { ...keywords, examples: [example] };
}

/** Checks nothing. Its parameters name the members of a numeric enum, as in `1=Cup`. */
export const enumKeys: AnyRule = { name: 'enum|keys', message: '' };

const DESCRIPTION = Symbol.for('nestjs-rulebase.description');

/** Describes a set that nobody else holds yet. Like its name, this is lost when the set is spread or derived from. */
export function withDescription(ruleSet: RuleSet, description: string): RuleSet {
  return Object.defineProperty(ruleSet, DESCRIPTION, { value: description });
}

export function descriptionOf(ruleSet: object): string | undefined {
  return (ruleSet as { [DESCRIPTION]?: string })[DESCRIPTION];
}
