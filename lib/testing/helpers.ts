import { ErrorBag } from '../base/error-bag.js';
import type { Result } from '../base/result.js';
import { getOwn, type Fields } from '../base/values.js';
import type { AnyRule } from '../definition/rule.js';
import { ruleCall, ruleObject, type FieldRules, type RuleClass } from '../definition/rule-set.js';
import { pathOf } from '../dto/metadata.js';
import type { Infer } from '../infer/infer.js';
import type { CompileOptions, ValidateOptions } from '../validator/options.js';
import { plainHost } from '../request/host.js';
import { RequestRules, type RulesSource } from '../request/request-rules.js';
import { Rulebook } from '../request/rulebook.js';
import { isAuthorized, REFUSED } from '../request/step.js';
import { contextFor, validateData, type DataOptions } from '../request/validate-data.js';

/**
 * The surroundings of the value that `testRule` tries.
 *
 * @example
 * await testRule('same:password', 'secret', { data: { password: 'secret' } });
 */
export interface TestRuleOptions extends CompileOptions, ValidateOptions {
  /** The name of the field. Default: `value`. */
  field?: string;
  /** The other fields of the input. */
  data?: Fields;
  /** The parameters of a custom rule that is given as an object or a class. */
  params?: readonly string[];
}

/**
 * Tries the rules of one field on one value. The result's `data` is what the value comes out as.
 *
 * @example
 * const result = await testRule('integer|min:18', '21'); // { valid: true, data: 21 }
 */
export async function testRule(
  rules: FieldRules,
  value: unknown,
  options: TestRuleOptions = {},
): Promise<Result<unknown>> {
  const { field = 'value', data, params, ...rest } = options;
  const rule = params && ((typeof rules === 'function' ? new (rules as RuleClass)() : rules) as AnyRule);
  const ruleSet = { [pathOf(field)]: rule ? ruleObject(ruleCall(rule, params)) : rules };
  const result = await validateData(
    { ...data, [field]: value },
    ruleSet,
    rest,
    new Rulebook(rest),
    plainHost,
  );
  return result.valid ? { valid: true, data: getOwn(result.data, field) } : result;
}

/**
 * Runs a request class, a DTO or any other rules as a request would, with no HTTP. Pass an instance of a class
 * that has dependencies. When `authorize()` refuses, the result is invalid and has no issues.
 *
 * @example
 * const result = await testRequest(new UpdatePost(policy), { title: '' }, { user, params: { id: '1' } });
 * assert.equal(result.authorized, true);
 * assert.ok(result.errors?.has('title'));
 */
export async function testRequest<const Rules extends RulesSource>(
  source: Rules,
  input: unknown = {},
  options: CompileOptions & DataOptions = {},
): Promise<Result<Infer<Rules>> & { readonly authorized: boolean }> {
  // The app's messages go after those of the request class, so they are not passed to the call as well.
  const call = { ...options, messages: undefined, attributes: undefined };
  const rulebook = new Rulebook(options);
  const rules = await RequestRules.from(source, rulebook, plainHost);
  const context = contextFor(input, options, rulebook);
  const { request, user, locale } = context;
  const step = {
    context,
    isRequest: true,
    hooks: await rules.supplier?.get(request),
    options: { ...call, request, user, locale },
  };
  const result = (await isAuthorized(step)) ? await rules.validate(step) : REFUSED;
  if (result === REFUSED) return { authorized: false, valid: false, errors: new ErrorBag() };
  return { authorized: true, ...(result as Result<Infer<Rules>>) };
}
