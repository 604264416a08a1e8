import { doc } from '../definition/doc.js';
import type { RuleObject } from '../definition/rule-set.js';
import { conditionalBuilder, type Condition, type ConditionalBuilder } from '../rules/builders/condition.js';
import { enumOf, noneOf, oneOf } from '../rules/builders/members.js';
import { password } from '../rules/builders/password.js';
import { can, defaultTo, patternBuilder } from '../rules/builders/text.js';
import { exists, unique } from '../rules/database/builders.js';
import { dimensions, file } from '../rules/file/builders.js';
import { anyOf, forEach, when } from './branches.js';
import { is, oneOrEach, strictIn, validateIf, validateNested } from './class-validator.js';
import { each, keys, shape, variant } from './contents.js';
import type { DerivedBuilders } from './derived-types.js';
import { message, transform } from './outcome.js';

export interface Prohibition<Text extends string> extends ConditionalBuilder<Text> {
  /** Under a condition the field may be kept from coming out, which the form that names a field never does. */
  (condition: Condition): RuleObject<'prohibited'>;
}

function prohibition<When extends 'if' | 'unless'>(when: When): Prohibition<`prohibited_${When}`> {
  return conditionalBuilder('prohibited', when) as Prohibition<`prohibited_${When}`>;
}

/** These take what a string cannot hold. An editor lists them with these summaries, and shows more at a call. */
export const special = {
  /** One of these values, which may hold commas or be numbers. The output is the member that matched. */
  in: oneOf,
  /** Another name for `Rule.in`. */
  allowed: oneOf,
  /** None of these values. */
  notIn: noneOf,
  /** A member of an enum, or of a constant object or list. */
  enum: enumOf,
  /** Needs a value if a condition holds, or if another field has one of these values. */
  requiredIf: conditionalBuilder('required', 'if'),
  /** Needs a value unless a condition holds, or another field has one of these values. */
  requiredUnless: conditionalBuilder('required', 'unless'),
  /** Is left out, unchecked, if a condition holds, or if another field has one of these values. */
  excludeIf: conditionalBuilder('exclude', 'if'),
  /** Is left out, unchecked, unless a condition holds, or another field has one of these values. */
  excludeUnless: conditionalBuilder('exclude', 'unless'),
  /** Must be absent or empty if a condition holds, or if another field has one of these values. */
  prohibitedIf: prohibition('if'),
  /** Must be absent or empty unless a condition holds, or another field has one of these values. */
  prohibitedUnless: prohibition('unless'),
  /** Must not be sent if a condition holds, or if another field has one of these values. */
  missingIf: conditionalBuilder('missing', 'if'),
  /** Must not be sent unless a condition holds, or another field has one of these values. */
  missingUnless: conditionalBuilder('missing', 'unless'),
  /** Matches a `RegExp`, or a pattern as the rule string has it. */
  regex: patternBuilder('regex'),
  /** Does not match a `RegExp`, or a pattern as the rule string has it. */
  notRegex: patternBuilder('not_regex'),
  /** The value of a field that is absent or blank, or a function that makes one. */
  default: defaultTo,
  /** Adds some rules where a condition holds, and others where it does not. */
  when,
  /** Chooses the rules for each value under a `*`. */
  forEach,
  /** Passes if one of the options does. The first that passes makes the output. */
  anyOf,
  /** An object with the fields of a rule set or a DTO, which are checked only when it is there. */
  shape,
  /** An object whose tag field says which rule set or DTO describes it. */
  variant,
  /** The rules of each item of a list or an object. */
  each,
  /** The rules of an object's keys. */
  keys,
  /** Changes a value that has passed all its rules. */
  transform,
  /** Rules that fail with this message. */
  message,
  /** Describes the field in JSON Schema and OpenAPI. It checks nothing. */
  doc,
  /** Text of a least length, with further demands chained on. */
  password,
  /** Asks the `can` option whether the user has this ability. */
  can,
  /** A record of this table or model has the value. */
  exists,
  /** No record of this table or model has the value. */
  unique,
  /** An upload, with limits on its format and size. */
  file,
  /** An image, with limits on its size in pixels. */
  dimensions,
  /** Text that a check of validator.js takes. */
  is,
  /** Identical to an item of a list, or to a value of an enum. */
  strictIn,
  /** Rules for each item of a list, or for the value itself if it is no list. */
  oneOrEach,
  /** `Rule.when` with the condition of a `@ValidateIf()`. */
  validateIf,
  /** A nested DTO as `@ValidateNested()` takes it: one object, or lists of them. */
  validateNested,
} as const;

/** The type of `Rule`. */
export type Builders = Omit<DerivedBuilders, keyof typeof special> & typeof special;
