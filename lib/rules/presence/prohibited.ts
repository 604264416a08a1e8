import { isFilled } from '../../base/values.js';
import { builtIn } from '../../definition/rule.js';
import { anyFilled, conditional, equals, not, otherAccepted, otherDeclined } from './conditions.js';

function isEmpty(value: unknown): boolean {
  return !isFilled(value);
}

export const prohibitedRules = [
  builtIn({
    passes: isEmpty,
    name: 'prohibited',
    takes: [],
    withholds: true,
    message: 'The :attribute field is not allowed.',
    doc: { summary: 'Absent or empty. It never comes out.', example: 'prohibited', passes: '', fails: 'x' },
  }),
  builtIn({
    ...conditional(equals, isEmpty),
    name: 'prohibited_if',
    takes: ['field', 'text+'],
    inPatch: 'prohibition',
    message: 'The :attribute field is not allowed when :other is :value.',
    doc: {
      summary: 'Absent or empty when another field is one of these values.',
      example: 'prohibited_if:other,a',
      with: { other: 'a' },
      passes: undefined,
      fails: 'x',
    },
  }),
  builtIn({
    ...conditional(not(equals), isEmpty),
    name: 'prohibited_unless',
    takes: ['field', 'text+'],
    inPatch: 'prohibition',
    message: 'The :attribute field is allowed only when :other is one of: :values.',
    doc: {
      summary: 'Absent or empty unless another field is one of these values.',
      example: 'prohibited_unless:other,b',
      with: { other: 'a' },
      passes: undefined,
      fails: 'x',
    },
  }),
  builtIn({
    ...conditional(otherAccepted, isEmpty),
    name: 'prohibited_if_accepted',
    takes: ['field'],
    inPatch: 'prohibition',
    message: 'The :attribute field is not allowed when :other is accepted.',
    doc: {
      summary: 'Absent or empty when another field is `accepted`.',
      example: 'prohibited_if_accepted:other',
      with: { other: 'yes' },
      passes: undefined,
      fails: 'x',
    },
  }),
  builtIn({
    ...conditional(otherDeclined, isEmpty),
    name: 'prohibited_if_declined',
    takes: ['field'],
    inPatch: 'prohibition',
    message: 'The :attribute field is not allowed when :other is declined.',
    doc: {
      summary: 'Absent or empty when another field is `declined`.',
      example: 'prohibited_if_declined:other',
      with: { other: 'no' },
      passes: undefined,
      fails: 'x',
    },
  }),
  builtIn({
    ...conditional(anyFilled, isEmpty),
    name: 'prohibits',
    takes: ['field+'],
    message: 'The :attribute field cannot be used together with :other.',
    doc: {
      summary: 'When it is filled, these fields are empty.',
      example: 'prohibits:other',
      with: { other: 'a' },
      passes: undefined,
      fails: 'x',
    },
  }),
] as const;
