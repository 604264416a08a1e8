import type { MaybePromise } from '../base/values.js';
import { Context, type Incoming } from './context.js';
import { inputOf, NO_BODY, readBody, replaceInput, usualSource, type Body } from './input/input.js';
import { checkRequest, type Declaration, type Input, type Outcome } from './lifecycle.js';
import { attempt, andThen } from './maybe.js';
import type { RuleBaseOptions, Source } from './options.js';
import type { Trial } from './output/precognition.js';

import { discardUploads } from './input/uploads.js';

/** A declaration with no `source` takes the usual one, or the other if a second declaration has that. */
export function sourceAmong(
  declared: readonly Pick<Declaration, 'options'>[],
  usual: 'body' | 'query',
): Source {
  if (!declared.some(({ options }) => options.source === usual)) return usual;
  return usual === 'body' ? 'query' : 'body';
}

export function inputsOf(declarations: readonly Declaration[], context: Context, body: Body): Input[] {
  return declarations.map((declaration) => {
    const { options, checker } = declaration;
    const source = options.source ?? sourceAmong(declarations, usualSource(context.request as Incoming));

    const form = source === 'body' ? body.isForm : source === 'query';
    return { declaration, source, value: inputOf(source, context, body, checker), form };
  });
}

function check(
  request: Incoming,
  declarations: readonly Declaration[],
  options: RuleBaseOptions,
  trial: Trial | undefined,
  body: Body,
): MaybePromise<Outcome | undefined> {
  const context = new Context(request);
  return andThen(
    checkRequest(context, inputsOf(declarations, context, body), options, trial?.only),
    (outcome) => {
      if (outcome?.result.valid && trial === undefined) {
        for (const { input, result } of outcome.checks) replaceInput(request, input.source, result.data);
      }
      return outcome;
    },
  );
}

/**
 * Takes an HTTP request through its declarations, and gives nothing if it is not authorized. Valid input is
 * replaced with the output. The temporary files of any other request are removed.
 */
export function checkHttpRequest(
  request: Incoming,
  declarations: readonly Declaration[],
  options: RuleBaseOptions,
  trial: Trial | undefined,
): MaybePromise<Outcome | undefined> {
  // Reading a form may consume it, so it is left to a handler whose rules do not ask for it.
  const skipsBody =
    request.body === undefined &&
    declarations.every(
      ({ options: { source } }) => (source ?? sourceAmong(declarations, usualSource(request))) !== 'body',
    );
  return andThen(skipsBody ? NO_BODY : readBody(request), (body) => {
    if (body.files.length === 0) return check(request, declarations, options, trial, body);
    const checked = attempt(
      () => check(request, declarations, options, trial, body),
      (error) => discardUploads(body.files).then(() => Promise.reject(error)),
    );
    return andThen(checked, (outcome) =>
      outcome?.result.valid && trial === undefined ? outcome : discardUploads(body.files).then(() => outcome),
    );
  });
}
