import { conditionalBuilder } from '../rules/builders/condition.js';
import { enumOf, noneOf, oneOf } from '../rules/builders/members.js';
import { password } from '../rules/builders/password.js';
import { can, defaultTo, patternBuilder } from '../rules/builders/text.js';
import { exists, unique } from '../rules/database/builders.js';
import { dimensions, file } from '../rules/file/builders.js';
import { anyOf, forEach, when } from './branches.js';
import { is, oneOrEach, strictIn, validateIf, validateNested } from './class-validator.js';
import { each, keys, shape, variant } from './contents.js';
import { deriveBuilders, type DerivedBuilders } from './derived-builders.js';
import { message, transform } from './outcome.js';

/** These take what a string cannot hold. */
const special = {
  in: oneOf,
  allowed: oneOf,
  notIn: noneOf,
  enum: enumOf,
  requiredIf: conditionalBuilder('required', 'if'),
  requiredUnless: conditionalBuilder('required', 'unless'),
  excludeIf: conditionalBuilder('exclude', 'if'),
  excludeUnless: conditionalBuilder('exclude', 'unless'),
  prohibitedIf: conditionalBuilder('prohibited', 'if'),
  prohibitedUnless: conditionalBuilder('prohibited', 'unless'),
  missingIf: conditionalBuilder('missing', 'if'),
  missingUnless: conditionalBuilder('missing', 'unless'),
  regex: patternBuilder('regex'),
  notRegex: patternBuilder('not_regex'),
  default: defaultTo,
  when,
  forEach,
  anyOf,
  shape,
  variant,
  each,
  keys,
  transform,
  message,
  password,
  can,
  exists,
  unique,
  file,
  dimensions,
  is,
  strictIn,
  oneOrEach,
  validateIf,
  validateNested,
} as const;

/**
 * Builds what a string cannot hold, and has a typed builder for every string rule.
 *
 * @example
 * rules({ age: ['required|integer', Rule.min(18)], role: Rule.enum(Role).except(Role.Owner) });
 */
export const Rule: Omit<DerivedBuilders, keyof typeof special> & typeof special = Object.freeze({
  ...deriveBuilders(),
  ...special,
});
