import { compile, Infer, partial, rules } from 'nestjs-rulebase/core';

export const postRules = rules({
  title: 'required|string|max:255',
  status: 'required|in:draft,published',
  publishAt: 'required_if:status,published|nullable|date|after:tomorrow',
  'tags.*': 'integer|distinct|exists:tags,id',
});
export const orderRules = rules({
  'buyer.name': 'required|string',
  lines: 'required|array',
  'lines.*.qty': 'required|integer',
});
export const patchRules = partial(orderRules);

export declare const post: Infer<typeof postRules>;
export declare const order: Infer<typeof orderRules>;
export declare const patch: Infer<typeof patchRules>;
export const schema = compile({ page: 'integer|default:1' });
