import type { Declaration } from '../../request/rules/declaration.js';
import type { Preview } from '../../request/rules/preview.js';
import type { Method } from '../binding/handlers.js';
import type { Parameter } from '../binding/parameters.js';
import type { Sourced } from '../binding/sources.js';
import type { ResponseStep } from '../responses/step.js';

export interface RouteInput {
  readonly declaration: Declaration;
  readonly place: Sourced['place'];
  readonly preview: Preview;
  /** The key of `@Body('key')` or `@Query('key')`, where the rules are for that field alone. */
  readonly under?: string;
}

/** As much of a route plan as its document depends on. */
export interface Route {
  readonly handler: Method;
  readonly inputs: readonly RouteInput[];
  readonly parameters: readonly Parameter[];
  readonly response?: ResponseStep;
}
