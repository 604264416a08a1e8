import { ValidationPipe } from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import { pipesOn, type Method } from '../binding/handlers.js';
import type { Parameter } from '../binding/parameters.js';
import type { PipeScope } from '../decorators/pipe-scope.js';
import { checksDto } from '../decorators/rules-pipe.js';
import { globalsOf } from '../internals.js';

/** An instance, or a class that Nest is to build. */
export function isValidationPipe(pipe: unknown): boolean {
  return (
    pipe === ValidationPipe || (typeof pipe === 'function' ? pipe.prototype : pipe) instanceof ValidationPipe
  );
}

/** A pipe is not told which parameter it has, so all that it could be must have a `RulesPipe`. */
export function isLeftToRulesPipe(
  method: Method,
  parameters: readonly Parameter[],
  config: ApplicationConfig,
): PipeScope['isLeftToRulesPipe'] {
  return (pipe, { metatype }) => {
    const globals = globalsOf(config).pipes;
    // A gateway or a hybrid app's microservice may be out of the reach of global pipes.
    const areInReach = globals.includes(pipe) || method.transports.every((each) => each === 'http');
    const shared = [...(areInReach ? globals : []), ...pipesOn(method)];
    const typed = parameters.filter(({ type }) => type === metatype);
    const isPiped = ({ source, pipes }: Parameter): boolean =>
      source !== undefined && [...shared, ...pipes].some((each) => checksDto(each, metatype));
    return typed.length > 0 && typed.every(isPiped);
  };
}
