import { compile, defineRule, type Issue, type Result } from 'nestjs-rulebase/core';
import { type Form, isAllowed, orderRules, signUpRules } from '../workloads.js';
import type { Library } from './library.js';

export type Ours = Library<Result<unknown>, Issue>;

export const readers: Omit<Ours, 'validate'> = {
  data: (result) => result.data,
  issues: (result) => result.errors!.issues,
  path: (issue) => issue.path,
  rule: (issue) => issue.rule,
  message: (issue) => issue.message,
};

export function create(form: Form): Ours {
  if (form === 'asyncOrder') {
    const allowed = defineRule({
      name: 'allowed_email',
      passes: isAllowed,
      message: ':attribute is blocked.',
    });
    const schema = compile({ ...orderRules, 'customer.email': [orderRules['customer.email'], allowed] });
    return { ...readers, validate: (input) => schema.validate(input) };
  }
  const schema = form === 'signUp' ? compile(signUpRules) : compile(orderRules);
  return { ...readers, validate: (input) => schema.validateSync(input) };
}
