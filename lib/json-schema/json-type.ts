import type { Shape } from '../definition/context.js';
import type { Gives } from '../definition/rule.js';
import type { Field } from '../plan/node.js';
import type { Io } from './presence.js';

const CONTAINERS: Readonly<Record<Shape, readonly string[]>> = {
  list: ['array'],
  record: ['object'],
  either: ['array', 'object'],
};

/**
 * The JSON types of a field's values, or none if any will do. The first is the usual one, for which the
 * rules give their keywords; the others are spellings of it, as `"12"` is of a big integer.
 */
export function jsonTypes(field: Field, io: Io): readonly string[] {
  if (field.shape) return CONTAINERS[field.shape];
  const gives = (kind: Gives): boolean => field.checks.some(({ rule }) => rule.gives === kind);
  if (gives('file')) return ['file'];
  if (gives('bigint')) return io === 'input' ? ['integer', 'string'] : ['integer'];
  if (field.checks.some(({ rule }) => rule.lane === 'integer')) return ['integer'];
  if (gives('number')) return ['number'];
  if (gives('boolean')) return ['boolean'];
  if (field.has('decimal')) return io === 'input' && !field.has('string') ? ['number', 'string'] : ['string'];
  if (gives('string') || gives('date') || gives('member')) return ['string'];
  if (gives('text')) return ['string', 'number'];
  return gives('scalar') ? ['string', 'number', 'boolean'] : [];
}
