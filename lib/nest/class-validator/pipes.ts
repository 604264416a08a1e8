import { ValidationPipe, type ValidationPipeOptions } from '@nestjs/common';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { isRecord, type Fields } from '../../base/values.js';
import type { Class } from '../../dto/metadata.js';
import { membersOf, runnerOf } from '../../host/nest/validation-pipe.js';
import { doubledIn, errorsIn } from '../../interop/class-validator/errors.js';
import { hasOnlyRules, type DtoPipe, type PipeOptions } from '../../interop/class-validator/index.js';
import { stricterOf } from '../../interop/class-validator/policy.js';
import { classTransformer, classValidator } from '../../lazy/peers.cjs';
import type { Rulebook } from '../../request/rules/rulebook.js';

/** An app's own `ValidationPipe`, as a way to read DTOs. */
export function appPipe(pipe: ValidationPipe): DtoPipe {
  const members = membersOf(pipe);
  return {
    get transformOptions() {
      return members.transformOptions;
    },
    isCustom: members.validate !== membersOf(ValidationPipe.prototype).validate,
    validate: (object, options) => members.validate(object, options) as never,
    transform: runnerOf(pipe),
    async exceptionFor(bag) {
      const errors = errorsIn(bag);
      const doubled = new Map(errors.some(({ children }) => children?.length) ? doubledIn(errors) : []);
      const exception = await members.exceptionFactory(errors);
      const { message } = Object(Object(exception).getResponse?.()) as Fields;
      if (doubled.size > 0 && Array.isArray(message))
        message.forEach((text, index) => (message[index] = doubled.get(text) ?? text));
      return exception;
    },
  };
}

/** The pipe of the module's `classValidator` option. */
export function optionPipe(given: ValidationPipeOptions): DtoPipe {
  if (!isRecord(given) || given instanceof ValidationPipe)
    throw new RuleDefinitionError(
      'classValidator takes the options of ValidationPipe, as in { whitelist: true }.',
    );
  // The pipe would end the process for a missing package.
  if (!given.validatorPackage) classValidator();
  if (!given.transformerPackage && !classTransformer())
    throw new RuleDefinitionError('The classValidator option needs class-transformer. Install it.');
  const changed = (changes: PipeOptions): DtoPipe =>
    optionPipe({ ...given, ...changes } as ValidationPipeOptions);
  return { ...appPipe(new ValidationPipe(given)), option: { given, with: changed } };
}

const DROPPING = ['excludeExtraneousValues', 'strategy', 'excludePrefixes', 'version'];

/**
 * The rulebook for a declaration that checks a class in place of the route's own `ValidationPipe`. It refuses and
 * strips what that pipe would have, and keeps its own output and error format.
 */
export function asStrictAs(rulebook: Rulebook, pipe: ValidationPipe, type: Class): Rulebook {
  const { validatorOptions, transformOptions } = membersOf(pipe);
  const { groups, always, strictGroups, whitelist } = validatorOptions as PipeOptions;
  const unknown = whitelist ? stricterOf(rulebook.options.unknown ?? 'keep', validatorOptions) : undefined;
  const entries = Object.entries({ groups, always, strictGroups, transformOptions });
  const choices = entries.filter(([, value]) => value !== undefined);
  const strict = rulebook.with({ unknown });
  // Of these options, only those by which class-transformer drops fields bear on a DTO with only rules.
  const dropsFields = DROPPING.some((name) => Reflect.get(transformOptions ?? {}, name));
  const applies = hasOnlyRules(type) ? dropsFields : choices.length > 0;
  return applies ? strict.withPipeOptions(Object.fromEntries(choices)) : strict;
}
