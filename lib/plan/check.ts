import { isAsyncFunction } from '../base/values.js';
import type { FieldInfo } from '../definition/context.js';
import type { AnyRule } from '../definition/rule.js';
import { anyOfRule } from '../rules/logic/engine.js';
import { fitSlots } from '../syntax/slots.js';
import { atField, type KnownCall } from './draft.js';
import type { Check, PlanNode } from './node.js';
import { isBuiltIn } from '../rules/family.js';

export function toCheck(
  rule: AnyRule,
  texts: readonly string[],
  params: unknown,
  options?: PlanNode[],
  message?: string,
): Check {
  const builtIn = isBuiltIn(rule);
  const async =
    rule.passesAll !== undefined || isAsyncFunction(rule.passes) || rule.isAsync?.(params) === true;
  const plain =
    rule.passes !== undefined &&
    (rule.passes.length < 3 || (builtIn && rule.isPure?.(params) === true)) &&
    !rule.excludes;
  return {
    rule,
    texts,
    params,
    builtIn,
    async,
    pure: builtIn && plain && !async,
    options,
    message,
    template: undefined,
  };
}

/** Holds a call's parameters to what its rule takes, and lets the rule prepare them. */
export function parseCall({ rule, params, payload }: KnownCall, field: FieldInfo, message?: string): Check {
  try {
    // A builder with a payload has made its parameters itself.
    const fitted = rule.takes === undefined || payload !== undefined ? params : fitSlots(rule.takes, params);
    // A built-in rule changes no list that it is given, so it may share that of the call.
    const texts =
      isBuiltIn(rule) && fitted.every((text, index) => text === params[index]) ? params : fitted.slice();
    const parsed = rule.parse === undefined ? texts : rule.parse(texts, field, payload);
    return toCheck(rule, texts, parsed, rule === anyOfRule ? (payload as PlanNode[]) : undefined, message);
  } catch (error) {
    throw atField(error, field.segments, rule.name);
  }
}
