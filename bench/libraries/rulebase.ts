import { compile, defineRule, type Issue, type Result, Rule, type RuleSet } from 'nestjs-rulebase/core';
import {
  beaconRules,
  blockRules,
  discountRules,
  folderRules,
  gridRules,
  idsRules,
  lineRules,
  partyRules,
  profileRules,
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

const folder: RuleSet = { ...folderRules, children: ['array', Rule.shape((): RuleSet => folder)] };

const RULES: Record<Exclude<Form, 'asyncOrder'>, RuleSet> = {
  signUp: signUpRules,
  order: orderRules,
  query: queryRules,
  patch: patchRules,
  booking: bookingRules,
  events: eventsRules,
  blocks: { 'blocks.*': ['required', Rule.anyOf(blockRules)] },
  beacon: beaconRules,
  profile: profileRules,
  invoice: {
    number: 'required|string|max:20',
    buyer: ['required', Rule.shape(partyRules)],
    shipTo: Rule.shape(partyRules),
    discount: Rule.shape(discountRules),
    lines: ['required|array', Rule.shape({ ...lineRules, discount: Rule.shape(discountRules) })],
  },
  tree: folder,
  dictionary: {
    stock: ['required|object', Rule.keys('alpha_dash:ascii|max:30'), Rule.each('required|integer|min:0')],
  },
  ids: idsRules,
  grid: gridRules,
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
