import type { CheckPlan } from '../../request/http.js';
import type { Declaration } from '../../request/rules/declaration.js';
import type { Preview } from '../../request/rules/preview.js';
import type { Rulebook } from '../../request/rules/rulebook.js';
import type { Handler } from '../metadata/handlers.js';
import type { Parameter } from '../metadata/parameters.js';
import type { PipeUse } from '../metadata/pipes.js';
import type { ResponseStep } from '../responses/step.js';

// Everything that the boot decides about one handler. Requests only read it.

/** A declaration of a handler, and the part of the request that it checks. */
export interface InputPlan extends CheckPlan {
  readonly preview: Preview;
  /** The parameter whose type it is. */
  readonly typed: Parameter | undefined;
}

/** A parameter with what the boot has compiled for its pipes. */
export interface ReadParameter extends Parameter {
  /** The pipes that its value goes through, in their order. Until the app starts, the global ones are missing. */
  readonly through: readonly PipeUse[];
  /** What a pipe would check it by: its type, or the rules that a pipe names. */
  readonly piped: readonly Declaration[];
}

export interface ParameterPlan extends ReadParameter {
  /** The inputs that check its source, by their index. */
  readonly inputs: readonly number[];
  /** `output if named` is for rules that each request chooses: where they leave its field out, it is as sent. */
  readonly receives: 'as sent' | 'output' | 'output if named';
  /** Whether pipes are told its type. Hiding it is the cheapest way to have `ValidationPipe` skip it. */
  readonly showsType: boolean;
  /** Whether `ValidationPipe` and `RulesPipe` must ask, for each request, if they are to skip it. */
  readonly maySkip: boolean;
  /**
   * Where its source holds more than it may get, who picks its part. A `reader` replaces Nest's look-up, after which
   * pipes take it for a custom parameter. Where a pipe could mind that, a `pipe` of ours picks it instead.
   */
  readonly pickedBy: 'reader' | 'pipe' | undefined;
  /** Whether we check its `@Rules()` DTO after its pipes, if none of them has. */
  readonly hasLastCheck: boolean;
}

export interface RoutePlan {
  readonly handler: Handler;
  readonly rulebook: Rulebook;
  readonly inputs: readonly InputPlan[];
  /** The `authorize()` of each DTO that is left to a pipe. The guard asks it, before any interceptor can answer. */
  readonly authorizations: readonly CheckPlan[];
  readonly parameters: readonly ParameterPlan[];
  /** What `@Responds()` does to the handler's value. */
  readonly response: ResponseStep | undefined;
  /** Whether it has our guard. */
  readonly isGuarded: boolean;
  /** Whether it has our interceptor. A route without one is faster. */
  readonly isIntercepted: boolean;
  /** Whether the check of an unparsed body is left to our interceptor, as one of the app's may be its parser. */
  readonly waitsForParser: boolean;
  /** Whether its pipes need to know the app and the request. */
  readonly scopesPipes: boolean;
  /** Whether anything reads more of a request's checks than their result. */
  readonly keepsChecks: boolean;
  /** What is suspect about this handler. */
  readonly warnings: readonly string[];
  /** What is suspect in its rules, which other handlers may share. */
  readonly ruleWarnings: readonly string[];
}

/** What is known of a handler before the app's global pipes and interceptors are. */
export interface ReadHandler extends Pick<
  RoutePlan,
  'handler' | 'rulebook' | 'inputs' | 'response' | 'warnings' | 'ruleWarnings'
> {
  readonly parameters: readonly ReadParameter[];
  /** False for a field resolver on which GraphQL runs no interceptors. */
  readonly canIntercept: boolean;
  /** The same for guards. */
  readonly canGuard: boolean;
}
