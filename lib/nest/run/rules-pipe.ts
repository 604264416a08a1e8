import { isDeepStrictEqual } from 'node:util';
import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { andThen, attempt } from '../../base/maybe.js';
import { getOwn, isRecord, type MaybePromise } from '../../base/values.js';
import { isRuleClass, isRuleSet, type FieldRules } from '../../definition/rule-set.js';
import { pathOf } from '../../dto/metadata.js';
import type { CheckedBranch } from '../../infer/check.js';
import { isAnyDto } from '../../interop/class-validator/index.js';
import { checkOf } from '../../request/check.js';
import type { Incoming } from '../../request/context.js';
import { isUnparsed, NO_BODY, readBody, type Body } from '../../request/input/body.js';
import { nestBrackets } from '../../request/input/brackets.js';
import { readInput } from '../../request/input/input.js';
import { discardUploads } from '../../request/input/uploads/stored.js';
import { isRequestObject } from '../../request/request-class.js';
import type { Input } from '../../request/rules/checker.js';
import { Declaration, type RulesSource } from '../../request/rules/declaration.js';
import { isStandardSchema } from '../../request/rules/foreign.js';
import type { Rulebook } from '../../request/rules/rulebook.js';
import { OWN_RULES, PREPARE } from '../metadata/pipes.js';
import { isPipedType } from '../route-plan/read.js';
import { passThrough, scopeOf, skips, type PipeScope } from './pipe-scope.js';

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
  const { source, form, isUnparsed, fit } = whole;
  const input: Input = { source, value, sent: value, form, isUnparsed, fit };
  if (!form) return input;
  const sent = typeof data === 'string' ? getOwn(whole.sent, data) : whole.sent;
  const read = typeof data === 'string' ? getOwn(whole.value, data) : whole.value;
  // An earlier pipe's change stands, but not its default for a field that was sent with brackets.
  if (sent === undefined || isDeepStrictEqual(value, sent)) return { ...input, value: read ?? value };
  return isRecord(value) ? { ...input, value: nestBrackets(value) } : input;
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
    Object.defineProperty(this, OWN_RULES, { value: rules });
  }

  transform(value: unknown, metadata: ArgumentMetadata): unknown {
    const scope = scopeOf(this);
    const isTyped = metadata.type !== 'custom' && isPipedType(metadata.metatype, scope.rulebook);
    if (this.#rules === undefined && !isTyped) return value;
    // A value meets one DTO once, however many pipes and declarations name it.
    const rules = this.#rules ?? metadata.metatype;
    const isOutput = scope.request?.checks.some(
      ({ checker, result }) => checker?.rules === rules && result.valid && result.data === value,
    );
    if (isOutput || skips(this, 'RulesPipe', rules, metadata, scope.request)) return value;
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
    const rules = this.#rules ?? (isPipedType(type, rulebook) ? type : undefined);
    if (rules === undefined) return undefined;
    if (isAnyDto(rules)) return Declaration.kept(rules, rulebook);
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
        return andThen(passThrough(check, scope), (output) => (isOneValue ? getOwn(output, key) : output));
      },
    );
  }
}
