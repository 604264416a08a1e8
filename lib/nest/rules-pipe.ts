import { ForbiddenException, type ArgumentMetadata, type PipeTransform } from '@nestjs/common';
import { ErrorBag } from '../core/error-bag.js';
import type { Result } from '../core/result.js';
import { getOwn, isRecord, type MaybePromise } from '../core/values.js';
import type { FieldRules } from '../definition/rule-set.js';
import { isDto, pathOf } from '../dto/metadata.js';
import { nestBrackets } from '../http/brackets.js';
import { Context, type Incoming } from '../http/context.js';
import { isStandardSchema } from '../http/foreign.js';
import { plainHost, type Host } from '../http/host.js';
import { isForm, readBody } from '../http/input.js';
import { checkRequest, declare, type Declaration } from '../http/lifecycle.js';
import { andThen } from '../http/maybe.js';
import type { RulesSource } from '../http/request-rules.js';
import { Rulebook } from '../http/rulebook.js';
import type { CheckedBranch } from '../infer/check.js';
import { isRuleSet } from '../plan/draft.js';
import { isRuleClass } from '../plan/registry.js';
import { pipeScope, type PipeScope } from './pipe-scope.js';
import { exceptionFor } from './validation-exception.js';

/** What a pipe works with outside an app that has the module. */
const NO_APP = new Rulebook({});

/** Where a pipe keeps its rules, for the boot of either copy of the package. */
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
    const field = typeof metadata.data === 'string' ? metadata.data : undefined;
    const isOneValue = this.#rules !== undefined && isFieldRules(this.#rules);
    const key = field ?? 'value';
    const request = scope.context.request as Incoming;
    const form = metadata.type === 'query' || (metadata.type === 'body' && isForm(request));

    return andThen(this[PREPARE](scope, field, metadata.metatype), (declaration) =>
      andThen(form ? this.nested(value, metadata, scope.context) : value, (given) => {
        const isWhole = field === undefined || metadata.type === 'custom';
        const input = isOneValue
          ? { [key]: given }
          : isWhole || declaration?.checker?.schema
            ? (given ?? {})
            : given;
        const inputs = [
          { declaration: declaration as Declaration, source: 'body', value: input, form } as const,
        ];
        return andThen(checkRequest(scope.context.with(input), inputs, scope.rulebook.options), (outcome) => {
          if (outcome === undefined) throw new ForbiddenException('Forbidden resource');
          const { valid, data, errors }: Result<unknown> = outcome.result;
          if (valid) return isOneValue ? getOwn(data, key) : data;
          const named = isOneValue || isWhole ? errors : underField(errors, key);
          throw exceptionFor(named, outcome.context, scope.rulebook);
        });
      }),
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

  /** Neither adapter nests bracket keys, and a form's files are not in its body. */
  private nested(value: unknown, { type, data }: ArgumentMetadata, context: Context): MaybePromise<unknown> {
    const request = context.request as Incoming;
    if (typeof data !== 'string') {
      if (type === 'body' && value === request.body) return andThen(readBody(request), (body) => body.value);
      return isRecord(value) ? nestBrackets(value) : value;
    }
    if (value !== undefined) return value;
    return type === 'query'
      ? getOwn(context.query, data)
      : andThen(readBody(request), (body) => getOwn(body.value, data));
  }
}
