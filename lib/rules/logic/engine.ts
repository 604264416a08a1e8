import type { RuleContext } from '../../definition/context.js';
import type { AnyRule } from '../../definition/rule.js';
import { uncompromised } from '../password/password.js';
import { closureRule } from './closure.js';

// The engine reports these by itself. No rule string can name them.

export const unknownRule: AnyRule = {
  name: 'unknown',
  message: 'The :attribute field is not expected here.',
};

export const limitRule: AnyRule = {
  name: 'limit',
  message: {
    depth: 'The :attribute field is nested more than :max {level|levels} deep.',
    items: 'The :attribute field brings the input past its limit of :max {value|values}.',
  },
  variant: (_value, params) => (params as string[])[0],
  placeholders: (params) => ({ max: (params as string[])[1] }),
};

export const anyOfRule: AnyRule = {
  name: 'any_of',
  message: 'The :attribute field fits none of the allowed forms.',
};

/** Its parameters are a `TransformPart`. It is reported only for an error that the part `refuses`. */
export const transformRule: AnyRule = {
  name: 'transform',
  message: closureRule.message,
  parse: (_params, _field, part) => part,
};

/** Its parameter tells whether a DTO's `prepare` could take the value. */
export const preparedRule: AnyRule = {
  ...transformRule,
  implicit: true,
  lastResort: true,
  passes: (_value, wasTaken, context) => (wasTaken as (context: RuleContext) => boolean)(context),
};

export const engineRules: readonly AnyRule[] = [
  unknownRule,
  limitRule,
  anyOfRule,
  closureRule,
  transformRule,
  preparedRule,
  uncompromised,
];
