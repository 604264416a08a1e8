import { RuleDefinitionError } from '../base/definition-error.js';
import { isRecord } from '../base/values.js';
import {
  lateRuleObject,
  ruleObject,
  type FieldRules,
  type RuleObject,
  type RuleSet,
  type VariantPart,
} from '../definition/rule-set.js';
import type { CheckedBranch, CheckedField, CheckedNest, CheckedOptions } from '../infer/check.js';
import type { Flat } from '../infer/cost.js';
import type { Each, KeyRules, Shaped, Tagged } from '../infer/marks.js';
import type { DtoClass, WithShapes } from '../infer/nested.js';
import { nestedPart, withShapes } from './nested.js';

type Nestable = RuleSet | NonNullable<unknown>;

// Where a function may be given, the constraint names no function type. With one, the compiler would work out what
// the function returns at once, and a rule set could not hold itself without a type written by hand.

/**
 * An object with the fields of a rule set or a DTO. They are checked only when the object is there, and their
 * rules name its own fields. A function that returns the set lets it hold itself.
 *
 * @example
 * const category = rules({ name: 'required|string', parent: ['nullable', Rule.shape(() => category)] });
 */
export function shape<const Source extends Nestable>(
  source: CheckedNest<Source>,
): RuleObject<'', Flat<Shaped<Source>>> {
  return lateRuleObject(() => [nestedPart(source, 'Rule.shape()')]);
}

function variantPart(tag: unknown, sources: unknown): VariantPart {
  if (typeof tag !== 'string' || tag === '') {
    throw new RuleDefinitionError('Rule.variant() needs the name of the field that holds the tag.');
  }
  const entries = isRecord(sources) ? Object.entries(sources) : [];
  if (entries.length === 0) {
    throw new RuleDefinitionError(`Rule.variant() needs a rule set or a DTO for at least one "${tag}".`);
  }
  if (entries.some(([value]) => value.trim() === '')) {
    throw new RuleDefinitionError(`Rule.variant() has a blank "${tag}", which would count as missing.`);
  }
  const options = entries.map(
    ([value, source]) => [value, nestedPart(source, `The variant "${value}"`)] as const,
  );
  return { kind: 'variant', tag, options: new Map(options) };
}

/**
 * An object whose `tag` field says which rule set or DTO describes it. The type is a discriminated union.
 *
 * @example
 * Rule.variant('type', { text: { body: 'required|string' }, image: { width: 'required|integer' } });
 */
export function variant<const Tag extends string, const Options extends Readonly<Record<string, Nestable>>>(
  tag: Tag,
  options: CheckedOptions<Options>,
): RuleObject<'', Flat<Tagged<Tag, Options>>> {
  let part: VariantPart | undefined;
  return lateRuleObject(() => [(part ??= variantPart(tag, options))]);
}

/**
 * The rules of each item, as if written under the field's path and `.*`. A rule set or a DTO stands for its
 * `Rule.shape`.
 *
 * @example
 * rules({ tags: ['array|max:5', Rule.each('string|max:20')] });
 */
export function each<const Rules extends FieldRules | RuleSet | DtoClass>(
  rules: CheckedBranch<Rules>,
): RuleObject<'', Flat<Each<WithShapes<Rules>>>> {
  return ruleObject({ kind: 'each', rules: withShapes(rules as FieldRules) });
}

/**
 * The rules of an object's keys. A key that fails is reported at its own path.
 *
 * @example
 * rules({ prices: ['object', Rule.keys('currency'), Rule.each('decimal:2')] });
 */
export function keys<const Rules extends FieldRules>(
  rules: CheckedField<Rules>,
): RuleObject<'', Flat<KeyRules<Rules>>> {
  return ruleObject({ kind: 'keys', rules: rules as FieldRules });
}
