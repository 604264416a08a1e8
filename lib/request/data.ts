import { andThen } from '../base/maybe.js';
import type { MaybePromise } from '../base/values.js';
import type { ValidateOptions } from '../validator/options.js';
import { InputCheck } from './check.js';
import { negotiate, type Incoming } from './context.js';
import { Context } from './input/context.js';
import type { ReadingOptions } from './options.js';
import { runPipeline } from './pipeline.js';
import type { RequestContext } from './request-class.js';
import { Declaration } from './rules/declaration.js';
import type { Rulebook } from './rules/rulebook.js';

/** The options of a validation outside a request, with what a request class would read from one. */
export interface DataOptions
  extends ValidateOptions, ReadingOptions, Partial<Pick<RequestContext, 'params' | 'query' | 'headers'>> {}

/** Takes data that came by no transport through the pipeline. */
export function checkData(
  data: unknown,
  rules: unknown,
  options: DataOptions,
  app: Rulebook,
  isTrusted: boolean,
): MaybePromise<InputCheck> {
  const given = Object(options.request) as Incoming;
  const { user = given.user, params = given.params, query = given.query, headers = given.headers } = options;
  const incoming = { user, params: params ?? {}, query: query ?? {}, headers: headers ?? {}, body: data };
  const context = new Context(options.request ?? incoming, incoming);
  context.input = data as Context['input'];
  context.stored = options.stored;
  const call = {
    ...options,
    request: context.request,
    user,
    // A function that picks the language expects a request, which trusted data has not.
    locale: options.locale ?? (isTrusted ? negotiate(context, app.options) : undefined),
  };
  const hasOwnDatabase = options.database !== undefined && options.database !== app.options.database;
  return andThen(Declaration.kept(rules, app.with(options, hasOwnDatabase)), (declaration) => {
    const input = { source: 'body', value: data, sent: data } as const;
    const check = new InputCheck(declaration, context, input, call, isTrusted);
    if (options.stored !== undefined) check.record = 'given';
    return andThen(runPipeline([check]), () => check);
  });
}
