import { AsyncLocalStorage } from 'node:async_hooks';
import type { ArgumentMetadata } from '@nestjs/common';
import type { Check } from '../../request/check.js';
import { Context } from '../../request/context.js';
import { Rulebook } from '../../request/rules/rulebook.js';
import { oneForAllCopies } from '../shared.js';

/** The app and the request that a pipe is working for. */
export interface PipeScope {
  readonly rulebook: Rulebook;
  readonly context: Context;
  /** The request's checks so far. One of them may explain an error of the handler. */
  readonly checks: Check[];
  /** Whether a `RulesPipe` checks the DTO of the parameter that this other pipe has been given. */
  isLeftToRulesPipe?(pipe: object, metadata: ArgumentMetadata): boolean;
}

/** Nest tells a pipe of neither, and `new RulesPipe()` in a decorator is one object for every app in the process. */
export const pipeScope = oneForAllCopies('pipe-scope', new AsyncLocalStorage<PipeScope>());

/** What a pipe works with outside an app that has the module. */
export const NO_APP = new Rulebook({});

export function currentScope(): PipeScope {
  return pipeScope.getStore() ?? { rulebook: NO_APP, context: new Context({}), checks: [] };
}
