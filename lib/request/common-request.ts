import type { Result } from '../base/result.js';
import type { Fields, MaybePromise } from '../base/values.js';
import { Context, negotiate, type Incoming } from './context.js';
import { replaceInput, usualSource } from './input/input.js';
import type { Declaration, Input, Outcome } from './lifecycle.js';
import { andThen } from './maybe.js';
import type { RuleBaseOptions } from './options.js';
import type { RequestClass } from './request-class.js';
import { REFUSED, type Step } from './step.js';

function conclude(request: Incoming, input: Input, step: Step, result: Result<unknown>): Outcome | undefined {
  if (result.valid) replaceInput(request, input.source, result.data);
  return result === REFUSED
    ? undefined
    : { context: step.context, checks: [{ input, step, result }], result };
}

/**
 * `checkHttpRequest` for the common request: one declaration, and a JSON body or a query. A busy server runs
 * this with cold caches, where the general path's many small steps cost several times what the rules do.
 */
export class CommonRequest {
  private constructor(
    private readonly declaration: Declaration,
    private readonly hooks: RequestClass | undefined,
    private readonly options: RuleBaseOptions,
  ) {}

  static of(declarations: readonly Declaration[], options: RuleBaseOptions): CommonRequest | undefined {
    const [declaration] = declarations;
    if (declarations.length !== 1 || typeof options.locale === 'function') return undefined;
    const { supplier } = declaration.rules;
    if (supplier?.isShared === false) return undefined;
    return new CommonRequest(declaration, supplier?.get(undefined) as RequestClass | undefined, options);
  }

  /** Where the input is, if this is such a request. */
  sourceOf(request: Incoming): 'body' | 'query' | undefined {
    const source = this.declaration.options.source ?? usualSource(request);
    const type = request.headers?.['content-type'];
    if (source === 'query' && type === undefined) return source;
    const isJson = type === 'application/json' || type === 'application/json; charset=utf-8';
    return source === 'body' && isJson && request.body ? source : undefined;
  }

  check(request: Incoming, source: 'body' | 'query'): MaybePromise<Outcome | undefined> {
    const { declaration, hooks } = this;
    const context = new Context(request);
    const form = source === 'query';
    const value = (context.input = form ? context.query : (request.body as Fields));
    const locale = (context.locale = negotiate(context, this.options));
    const options = { locale, user: context.user, request, form, only: undefined };
    const step: Step = { context, hooks, options, isRequest: true, checker: undefined };
    const input: Input = { declaration, source, value, form };
    const answer = typeof hooks?.authorize === 'function' ? hooks.authorize(context) : true;
    if (answer === true) return this.validate(request, input, step);
    return andThen(answer, (late) => (late === true ? this.validate(request, input, step) : undefined));
  }

  private validate(request: Incoming, input: Input, step: Step): MaybePromise<Outcome | undefined> {
    const result = this.declaration.rules.validate(step);
    if ('valid' in result) return conclude(request, input, step, result);
    return result.then((late) => conclude(request, input, step, late));
  }
}
