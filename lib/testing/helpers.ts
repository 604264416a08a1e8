import { ErrorBag } from '../base/error-bag.js';
import type { Result } from '../base/result.js';
import { getOwn, type Fields } from '../base/values.js';
import type { AnyRule } from '../definition/rule.js';
import { ruleCall, ruleObject, type FieldRules, type RuleClass } from '../definition/rule-set.js';
import { pathOf } from '../dto/metadata.js';
import type { Infer } from '../infer/infer.js';
import type { CompileOptions, ValidateOptions } from '../validator/options.js';
import { checkData, type DataOptions } from '../request/data.js';
import type { AppOptions } from '../request/options.js';
import type { RulesSource } from '../request/rules/declaration.js';
import { Rulebook } from '../request/rules/rulebook.js';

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
  const { result } = await checkData({ ...data, [field]: value }, ruleSet, rest, new Rulebook(rest), true);
  return result.valid ? { valid: true, data: getOwn(result.data, field) } : result;
}

/**
 * The options of the module, and what a request would bring.
 *
 * @example
 * await testRequest(StorePost, { title: 'Hi' }, { ...moduleOptions, user });
 */
export interface TestRequestOptions extends AppOptions, Omit<DataOptions, 'locale' | 'database'> {
  /** The module's option of this name. */
  classValidator?: object;
}

/**
 * Runs a request class, a DTO or any other rules as a route would, with no HTTP. Pass an instance of a class that
 * has dependencies. Where a route would answer 403 or 404, the result is invalid and has no issues.
 *
 * @example
 * const result = await testRequest(new UpdatePost(policy), { title: '' }, { user, params: { id: '1' } });
 * assert.equal(result.authorized, true);
 * assert.ok(result.errors?.has('title'));
 */
export async function testRequest<const Rules extends RulesSource>(
  source: Rules,
  input: unknown = {},
  options: TestRequestOptions = {},
): Promise<Result<Infer<Rules>> & { readonly authorized: boolean; readonly notFound?: true }> {
  const { classValidator } = options;
  // Only this option needs Nest, so only it loads it.
  const pipe =
    classValidator && (await import('../nest/class-validator/pipes.js')).optionPipe(classValidator);
  const rulebook = new Rulebook(options, undefined, pipe);
  const { locale, database } = rulebook.compileOptions;
  // The app's messages go after those of the request class, so they are not passed to the call as well.
  const call = { ...options, locale, database, messages: undefined, attributes: undefined };
  const { authorized, record, result } = await checkData(input, source, call, rulebook, false);
  if (!authorized) return { authorized: false, valid: false, errors: new ErrorBag() };
  if (record === 'missing') return { authorized: true, notFound: true, valid: false, errors: new ErrorBag() };
  return { authorized: true, ...(result as Result<Infer<Rules>>) };
}

/**
 * Says, for each handler of a started app, what is checked and what each parameter receives. The wording may change.
 *
 * @example
 * console.log(printRoutes(await app.init()));
 */
export function printRoutes(app: { get(token: symbol): { print(): string } }): string {
  return app.get(Symbol.for('nestjs-rulebase.boot')).print();
}
