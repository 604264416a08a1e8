import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { andThen, attempt } from '../../base/maybe.js';
import { getOwn, isRecord, type MaybePromise } from '../../base/values.js';
import type { FieldRules } from '../../definition/rule-set.js';
import { isDto, pathOf } from '../../dto/metadata.js';
import type { CheckedBranch } from '../../infer/check.js';
import { isRuleSet } from '../../plan/draft.js';
import { isRuleClass } from '../../plan/registry.js';
import { checkOf, type Check } from '../../request/check.js';
import { Context, type Incoming } from '../../request/context.js';
import { isUnparsed, NO_BODY, readBody, type Body } from '../../request/input/body.js';
import { nestBrackets } from '../../request/input/brackets.js';
import { readInput } from '../../request/input/input.js';
import { discardUploads } from '../../request/input/uploads.js';
import { runPipeline } from '../../request/pipeline.js';
import { isRequestObject } from '../../request/request-class.js';
import type { Input } from '../../request/rules/checker.js';
import { Declaration, type RulesSource } from '../../request/rules/declaration.js';
import { isStandardSchema } from '../../request/rules/foreign.js';
import { Rulebook } from '../../request/rules/rulebook.js';
import { forbidden } from '../transports/http.js';
import { exceptionFor } from '../transports/validation-exception.js';
import { pipeScope, type PipeScope } from './pipe-scope.js';

/** What a pipe works with outside an app that has the module. */
const NO_APP = new Rulebook({});

/** The method by which the boot, of either copy of the package, has a pipe compile its rules. */
export const PREPARE = Symbol.for('nestjs-rulebase.prepare-pipe');

export function isRulesPipe(pipe: unknown): boolean {
  return PREPARE in Object(typeof pipe === 'function' ? pipe.prototype : pipe);
}

/** Whether these are the rules of one value, rather than of an object's fields. */
function isFieldRules(rules: unknown): rules is FieldRules {
  if (isStandardSchema(rules) || isRequestObject(rules)) return false;
  if (typeof rules !== 'function') return !isRuleSet(rules as FieldRules);
  return isRuleClass(rules) ? 'passes' in rules.prototype : true;
}

/** A parameter's value as `@ValidateRequest()` would read it: with nested brackets, and a form's files. */
function inputOf(
  value: unknown,
  { type, data }: ArgumentMetadata,
  { context, rulebook }: PipeScope,
  body: Body,
): Input {
  if (type !== 'query' && type !== 'body') return { source: 'body', value, sent: value };
  const whole = readInput(type, context, body, rulebook);
  const { source, form, faults, fit } = whole;
  const input: Input = { source, value, sent: value, form, faults, fit };
  if (!form) return input;
  if (typeof data === 'string') return { ...input, value: value ?? getOwn(whole.value, data) };
  if (value === whole.sent) return whole;
  return isRecord(value) ? { ...input, value: nestBrackets(value) } : input;
}

function asksAuthorize(check: Check | undefined): boolean {
  return (
    check !== undefined && (typeof check.instance?.authorize === 'function' || asksAuthorize(check.inner))
  );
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
  readonly #declarations = new WeakMap<Rulebook, Map<unknown, MaybePromise<Declaration>>>();

  // A rest parameter, so that Nest sees nothing to inject when it is given the class.
  constructor(...[rules]: [rules?: CheckedBranch<Rules>]) {
    this.#rules = rules;
  }

  transform(value: unknown, metadata: ArgumentMetadata): unknown {
    if (this.#rules === undefined && (!isDto(metadata.metatype) || metadata.type === 'custom')) return value;
    const scope = pipeScope.getStore() ?? { rulebook: NO_APP, context: new Context({}), checks: [] };
    // A value meets one DTO once, however many pipes and declarations name it.
    const rules = this.#rules ?? metadata.metatype;
    if (
      scope.checks.some(
        ({ checker, result }) => checker?.rules === rules && result.valid && result.data === value,
      )
    )
      return value;
    const request = scope.context.request as Incoming;
    // Reading a parsed form also vouches for its files, which `@UploadedFile()` may be about to give us.
    const read =
      request.body === undefined ? { ...NO_BODY, isUnparsed: isUnparsed(request) } : readBody(request);
    return andThen(read, (body) =>
      attempt(
        () => this.check(inputOf(value, metadata, scope, body), metadata, scope),
        (error) => {
          if (body.files.length === 0) throw error;
          return discardUploads(body.files).then(() => Promise.reject(error));
        },
      ),
    );
  }

  /** Compiles the rules of one parameter, once for each module of each app. */
  [PREPARE](
    rulebook: Rulebook,
    field: string | undefined,
    type: unknown,
  ): MaybePromise<Declaration | undefined> {
    const rules = this.#rules ?? (isDto(type) ? type : undefined);
    if (rules === undefined) return undefined;
    const path = isFieldRules(rules) ? pathOf(field ?? 'value') : undefined;
    const known = this.#declarations.get(rulebook) ?? new Map<unknown, MaybePromise<Declaration>>();
    this.#declarations.set(rulebook, known);
    const declaration =
      known.get(path ?? rules) ?? Declaration.of(path ? { [path]: rules } : rules, rulebook);
    known.set(path ?? rules, declaration);
    return declaration;
  }

  private check(input: Input, { type, data, metatype }: ArgumentMetadata, scope: PipeScope): unknown {
    const field = typeof data === 'string' ? data : undefined;
    const key = field ?? 'value';
    const isOneValue = this.#rules !== undefined && isFieldRules(this.#rules);
    const under = isOneValue || type === 'custom' ? undefined : field;
    return andThen(
      this[PREPARE](scope.rulebook, field, metatype) as MaybePromise<Declaration>,
      (declaration) => {
        // Another library's schema may describe one optional value, and must see that it is missing.
        const isForeign = under !== undefined && declaration.fixed !== undefined && !declaration.fixed.schema;
        const value = isOneValue ? { [key]: input.value } : isForeign ? input.value : (input.value ?? {});
        const check = checkOf(declaration, scope.context.copy(), { ...input, value, under });
        return andThen(runPipeline([check]), (allowed) => {
          if (!allowed) throw forbidden();
          if (scope.rulebook === NO_APP && asksAuthorize(check)) {
            throw new RuleDefinitionError(
              'RulesPipe has no request to give to authorize(). Import RuleBaseModule.forRoot(), and give Nest the pipe itself.',
            );
          }
          const { result } = check;
          if (!result.valid) throw exceptionFor(check.reported(result.errors), check);
          scope.checks.push(check);
          return isOneValue ? getOwn(result.data, key) : result.data;
        });
      },
    );
  }
}
