import { joinClassValidator } from './interop/class-validator/index.js';
import { checkRulesInValidationPipes } from './nest/run/validation-pipe.js';

// Now, since an app whose DTOs have @Rules() need not import the module.
joinClassValidator();
checkRulesInValidationPipes();

export * from './core.js';

/**
 * The custom rules that strings may name, each with the type of the values it lets out.
 *
 * @example
 * declare module 'nestjs-rulebase' {
 *   interface CustomRules { slug: string }
 * }
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- filled by module augmentation
export interface CustomRules {}

// TypeScript loses some augmentations of an interface that two modules export, so this entry has its own.
type RootCustomRules = CustomRules;
declare module './core.js' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface CustomRules extends RootCustomRules {}
}
export { merge, omit, partial, pick } from './dto/reuse.js';
export { Rules } from './dto/rules-decorator.js';
export type { Constraints } from './database/constraint-errors.js';
export type { ErrorFormat, ValidateRequestOptions } from './request/options.js';
export type { RequestClass, RequestContext } from './request/request-class.js';
export type { RulesSource } from './request/rules/declaration.js';
export type { RulesDecorator } from './infer/property.js';
export {
  RuleBaseModule,
  type RuleBaseAsyncOptions,
  type RuleBaseOptionsFactory,
} from './nest/module/rule-base.module.js';
export { Responds, type RespondsDecorator, type RespondsOptions } from './nest/decorators/responds.js';
export { RulesPipe } from './nest/run/rules-pipe.js';
export { ValidateRequest } from './nest/decorators/validate-request.js';
export { Validated, ValidationResult } from './nest/decorators/validated.js';
export { ValidationException } from './nest/run/validation-exception.js';
export { ValidatorService, type ValidatorOptions } from './nest/module/validator.service.js';
export type { RuleBaseOptions } from './nest/module/app.js';
