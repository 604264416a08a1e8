import { compile, defineRule, type Issue, type Result, Rule, type RuleSet } from 'nestjs-rulebase/core';
import {
  blockRules,
  bookingRules,
  eventsRules,
  patchRules,
  queryRules,
  type Form,
  isAllowed,
  orderRules,
  signUpRules,
} from '../workloads/index.js';
import type { Library } from './library.js';

export type Ours = Library<Result<unknown>, Issue>;

export const readers: Omit<Ours, 'validate'> = {
  data: (result) => result.data,
  issues: (result) => result.errors!.issues,
  path: (issue) => issue.path,
  message: (issue) => issue.message,
};

const RULES: Record<Exclude<Form, 'asyncOrder'>, RuleSet> = {
  signUp: signUpRules,
  order: orderRules,
  query: queryRules,
  patch: patchRules,
  booking: bookingRules,
  events: eventsRules,
  blocks: { 'blocks.*': ['required', Rule.anyOf(blockRules)] },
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
  const schema = compile(RULES[form]);
  return { ...readers, validate: (input) => schema.validateSync(input) };
}
