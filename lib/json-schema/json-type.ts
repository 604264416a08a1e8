import type { Shape } from '../definition/context.js';
import type { Gives } from '../definition/rule.js';
import type { Check, Field } from '../plan/node.js';
import type { Io } from './presence.js';

const CONTAINERS: Readonly<Record<Shape, readonly string[]>> = {
  list: ['array'],
  record: ['object'],
  either: ['array', 'object'],
};

/** `Rule.in([1, 2])` and `Rule.enum` may have members that are no text. Mixed ones are left to `enum`. */
export function memberTypes({ rule, params }: Check): string[] {
  const members = rule.jsonSchema?.(params, undefined)?.enum as unknown[] | undefined;
  if (members === undefined) return [];
  if (members.every(Number.isInteger)) return ['integer'];
  return ['string', 'number'].filter((type) => members.every((member) => typeof member === type));
}

/**
 * The JSON types of a field's values, or none if any will do. The first is the usual one, for which the
 * rules give their keywords; the others are spellings of it, as `"12"` is of a big integer.
 */
export function jsonTypes(field: Field, io: Io): readonly string[] {
  if (field.shape) return CONTAINERS[field.shape];
  const giving = (kind: Gives): Check | undefined => field.checks.find(({ rule }) => rule.gives === kind);
  const member = giving('member');
  if (giving('file')) return ['file'];
  if (io === 'input' && field.has('string')) return ['string'];
  // From here on, in the order of the casts' precedence.
  if (giving('bigint')) return io === 'input' ? ['integer', 'string'] : ['integer'];
  if (giving('number')) return field.has('integer') ? ['integer'] : ['number'];
  if (giving('boolean')) return ['boolean'];
  if (field.has('decimal')) return io === 'input' ? ['number', 'string'] : ['string'];
  if (member && member === field.caster) return memberTypes(member);
  if (giving('string') || giving('date')) return ['string'];
  if (giving('text')) return ['string', 'number'];
  return giving('scalar') ? ['string', 'number', 'boolean'] : [];
}
