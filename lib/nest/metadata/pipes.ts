import * as nest from '@nestjs/common';
import type { MaybePromise } from '../../base/values.js';
import { classesOf, listAt, PIPES } from '../../host/nest/metadata.js';
import { isValidationPipe, itemTypeOf, membersOf } from '../../host/nest/validation-pipe.js';
import type { Declaration } from '../../request/rules/declaration.js';
import type { Rulebook } from '../../request/rules/rulebook.js';
import type { Handler } from './handlers.js';

// The boot knows our own pipes by these members, since either copy of the package may have made them.
export const PREPARE = Symbol.for('nestjs-rulebase.prepare-pipe');
export const OWN_RULES = Symbol.for('nestjs-rulebase.pipe-rules');
export const ADDED = Symbol.for('nestjs-rulebase.added-pipe');

/** A `RulesPipe`, as the boot sees it. */
export interface Preparing {
  [PREPARE](
    rulebook: Rulebook,
    field: string | undefined,
    type: unknown,
  ): MaybePromise<Declaration | undefined>;
}

/** A pipe that a parameter's value goes through. */
export interface PipeUse {
  /** An instance, or a class that Nest is to build. */
  readonly pipe: unknown;
  readonly level: 'app' | 'handler' | 'parameter';
  /** A `plain` pipe looks only at the value. Any `other` may also go by the parameter's type and source. */
  readonly kind: 'ValidationPipe' | 'RulesPipe' | 'plain' | 'other';
  /** What it checks in place of the parameter's type: its `expectedType`, its `items` or its own rules. */
  readonly checks: unknown;
  /** Whether it hands on the value of a custom parameter unchecked. */
  readonly skipsCustom: boolean;
  readonly whitelists?: boolean;
  /** Whether it refuses the keys that it would strip. */
  readonly forbids?: boolean;
}

/** Nest's own pipes that never read the parameter's type, of which an older Nest lacks some. */
const PLAIN: unknown[] = Object.entries(nest).flatMap(([name, pipe]) =>
  /^(Parse\w+|DefaultValue|StandardSchemaValidation)Pipe$/.test(name) ? Object(pipe).prototype.transform : [],
);

/** A method with one parameter, and no other way to its arguments. */
const TAKES_ONE = /^(?:async )?\w*\s*\(\s*\w+\s*\)(?![^]*\barguments\b)/;

function kindOf(pipe: unknown): PipeUse['kind'] {
  const members = Object(typeof pipe === 'function' ? pipe.prototype : pipe);
  if (PREPARE in members) return 'RulesPipe';
  // A request-scoped factory has not run yet, and may well give a ValidationPipe.
  if (isValidationPipe(pipe) || members.transform === undefined) return 'ValidationPipe';
  return PLAIN.includes(members.transform) || TAKES_ONE.test(String(members.transform)) ? 'plain' : 'other';
}

/** `built` is an instance of a pipe that was given as a class. */
export function useOf(pipe: unknown, level: PipeUse['level'], built = pipe): PipeUse {
  const kind = kindOf(pipe);
  if (!(built instanceof nest.ValidationPipe)) {
    const checks: unknown = itemTypeOf(built) ?? Object(built)[OWN_RULES];
    return { pipe, level, kind, checks, skipsCustom: checks === undefined };
  }
  const members = membersOf(built);
  const skipsCustom = !Reflect.get(members, 'validateCustomDecorators');
  const whitelists = Object(members.validatorOptions).whitelist === true;
  const forbids = whitelists && Object(members.validatorOptions).forbidNonWhitelisted === true;
  return { pipe, level, kind, checks: members.expectedType, skipsCustom, whitelists, forbids };
}

/** The pipes that `@UsePipes()` gives every parameter of a handler. */
export function pipesOn({ type, callback }: Handler): unknown[] {
  const all = [...classesOf(type), callback].flatMap((each) => listAt(PIPES, each));
  return all.filter((pipe) => !(ADDED in Object(pipe)));
}
