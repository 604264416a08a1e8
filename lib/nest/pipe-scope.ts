import { AsyncLocalStorage } from 'node:async_hooks';
import type { Context } from '../request/context.js';
import type { Host } from '../request/host.js';
import type { Rulebook } from '../request/rulebook.js';

/** The app and the request that a pipe is working for. */
export interface PipeScope {
  readonly rulebook: Rulebook;
  readonly host: Host;
  readonly context: Context;
}

/** Nest tells a pipe of neither, and `new RulesPipe()` in a decorator is one object for every app in the process. */
export const pipeScope = new AsyncLocalStorage<PipeScope>();
