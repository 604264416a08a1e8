import { AsyncLocalStorage } from 'node:async_hooks';
import type { Check } from '../../request/check.js';
import type { Context } from '../../request/context.js';
import type { Rulebook } from '../../request/rules/rulebook.js';
import { oneForAllCopies } from '../shared.js';

/** The app and the request that a pipe is working for. */
export interface PipeScope {
  readonly rulebook: Rulebook;
  readonly context: Context;
  /** The request's checks so far. One of them may explain an error of the handler. */
  readonly checks: Check[];
}

/** Nest tells a pipe of neither, and `new RulesPipe()` in a decorator is one object for every app in the process. */
export const pipeScope = oneForAllCopies('pipe-scope', new AsyncLocalStorage<PipeScope>());
