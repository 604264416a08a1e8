import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { ErrorBag } from '../base/error-bag.js';
import { getOwn, isRecord, type MaybePromise } from '../base/values.js';
import type { FieldRules } from '../definition/rule-set.js';
import { isDto, pathOf } from '../dto/metadata.js';
import { nestBrackets } from '../request/input/brackets.js';
import { Context, type Incoming } from '../request/context.js';
import { isStandardSchema } from '../request/foreign.js';
import { plainHost, type Host } from '../request/host.js';
import { NO_BODY, readBody, type Body } from '../request/input/input.js';
import { checkRequest, declare, type Declaration } from '../request/lifecycle.js';
import { andThen, attempt } from '../request/maybe.js';
import type { RulesSource } from '../request/request-rules.js';
import { Rulebook } from '../request/rulebook.js';
import { discardUploads } from '../request/input/uploads.js';
import type { CheckedBranch } from '../infer/check.js';
import { isRuleSet } from '../plan/draft.js';
import { isRuleClass } from '../plan/registry.js';
import { forbidden } from './http-guard.js';
import { pipeScope, type PipeScope } from './pipe-scope.js';
import { exceptionFor } from './validation-exception.js';

/** What a pipe works with outside an app that has the module. */
const NO_APP = new Rulebook({});

/** The method by which the boot, of either copy of the package, has a pipe compile its rules. */
export const PREPARE = Symbol.for('nestjs-rulebase.prepare-pipe');

export function isRulesPipe(pipe: unknown): boolean {
  return PREPARE in Object(typeof pipe === 'function' ? pipe.prototype : pipe);
}

/** Whether these are the rules of one value, rather than of an object's fields. */
function isFieldRules(rules: unknown): rules is FieldRules {
  if (isStandardSchema(rules)) return false;
  if (typeof rules !== 'function') return !isRuleSet(rules as FieldRules);
  return isRuleClass(rules) ? 'passes' in rules.prototype : true;
}

function underField({ issues, truncated }: ErrorBag, field: string): ErrorBag {
  const moved = issues.map(({ path, rule, params, message }) => ({
    path: path ? `${field}.${path}` : field,
    rule,
    params,
    message,
  }));
  return new ErrorBag(moved, truncated);
}

/** Neither adapter nests bracket keys, and a form's files are not in its body. */
function nested(value: unknown, { type, data }: ArgumentMetadata, context: Context, body: Body): unknown {
  if (type !== 'query' && (type !== 'body' || !body.isForm)) return value;
  if (typeof data === 'string') return value ?? getOwn(type === 'query' ? context.query : body.value, data);
  if (value === (context.request as Incoming).body) return body.value;
  return isRecord(value) ? nestBrackets(value) : value;
}

/**
 * Validates one parameter. With no rules of its own, it validates every parameter whose type is a `@Rules()` DTO.
 *
 * @example
 * show(@Param('id', new RulesPipe('uuid')) id: string) {}
 * app.useGlobalPipes(new RulesPipe());
 */
export class RulesPipe<
  const Rules extends FieldRules | RulesSource = FieldRules | RulesSource,
> implements PipeTransform {
  readonly #rules: unknown;
  readonly #declarations = new WeakMap<Host, Map<unknown, MaybePromise<Declaration>>>();

  // A rest parameter, so that Nest sees nothing to inject when it is given the class.
  constructor(...[rules]: [rules?: CheckedBranch<Rules>]) {
    this.#rules = rules;
  }

  transform(value: unknown, metadata: ArgumentMetadata): unknown {
    if (this.#rules === undefined && (!isDto(metadata.metatype) || metadata.type === 'custom')) return value;
    const scope = pipeScope.getStore() ?? { rulebook: NO_APP, host: plainHost, context: new Context({}) };
    const request = scope.context.request as Incoming;
    // Reading a parsed form also vouches for its files, which `@UploadedFile()` may be about to give us.
    return andThen(request.body === undefined ? NO_BODY : readBody(request), (body) =>
      attempt(
        () => this.check(nested(value, metadata, scope.context, body), metadata, scope, body.isForm),
        (error) => {
          if (body.files.length === 0) throw error;
          return discardUploads(body.files).then(() => Promise.reject(error));
        },
      ),
    );
  }

  /** Compiles the rules of one parameter, once for each app. */
  [PREPARE](
    { rulebook, host }: Omit<PipeScope, 'context'>,
    field: string | undefined,
    type: unknown,
  ): MaybePromise<Declaration | undefined> {
    const rules = this.#rules ?? (isDto(type) ? type : undefined);
    if (rules === undefined) return undefined;
    const path = isFieldRules(rules) ? pathOf(field ?? 'value') : undefined;
    const known = this.#declarations.get(host) ?? new Map<unknown, MaybePromise<Declaration>>();
    this.#declarations.set(host, known);
    const declaration =
      known.get(path ?? rules) ?? declare(path ? { [path]: rules } : rules, {}, rulebook, host);
    known.set(path ?? rules, declaration);
    return declaration;
  }

  private check(
    value: unknown,
    { type, data, metatype }: ArgumentMetadata,
    scope: PipeScope,
    isForm: boolean,
  ): unknown {
    const field = typeof data === 'string' ? data : undefined;
    const key = field ?? 'value';
    const isOneValue = this.#rules !== undefined && isFieldRules(this.#rules);
    const isPart = !isOneValue && field !== undefined && type !== 'custom';
    const form = type === 'query' || (type === 'body' && isForm);
    return andThen(this[PREPARE](scope, field, metatype) as MaybePromise<Declaration>, (declaration) => {
      // Another library's schema may describe one optional value, and must see that it is missing.
      const whole = isPart && !declaration.checker?.schema ? value : (value ?? {});
      const input = {
        declaration,
        source: 'body',
        value: isOneValue ? { [key]: value } : whole,
        form,
      } as const;
      return andThen(
        checkRequest(scope.context.with(input.value), [input], scope.rulebook.options),
        (outcome) => {
          if (outcome === undefined) throw forbidden();
          const { result, context } = outcome;
          if (result.valid) return isOneValue ? getOwn(result.data, key) : result.data;
          throw exceptionFor(
            isPart ? underField(result.errors, key) : result.errors,
            context,
            scope.rulebook,
          );
        },
      );
    });
  }
}
