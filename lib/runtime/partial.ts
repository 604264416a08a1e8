import { EACH } from '../base/path.js';
import type { FieldFacts, FieldRef, RuleContext } from '../definition/context.js';
import type { Check } from '../plan/node.js';
import { partialRule } from '../rules/presence/partial.js';

// What `partial()` means for a rule across fields when there is no stored record to fill in the others.

export function isPartial(field: FieldFacts | undefined): boolean {
  return field?.has(partialRule.name) === true;
}

function isSent(ref: FieldRef, context: RuleContext): boolean {
  const other = context.get(ref);
  return ref.many ? (other as unknown[]).some((row) => row !== undefined) : other !== undefined;
}

/** Whether a requirement holds for a field that was left out, because a field that it names was sent. */
export function isTriggered(field: FieldFacts, { rule, params }: Check, context: RuleContext): boolean {
  if (!isPartial(field) || field.has('sometimes')) return false;
  return rule.involves?.(params).some((ref) => isSent(ref, context)) === true;
}

/** Whether the field that an ordering names is one that a PATCH may leave out, and has left out. */
export function comparesWithNothing(
  field: FieldFacts,
  { rule, params }: Check,
  context: RuleContext,
): boolean {
  const [ref] = rule.involves?.(params) ?? [];
  if (ref === undefined) return false;
  // A row is sent whole or not at all, so only the way to the first list can be left out.
  const way = context.memo(ref.segments, () => {
    const list = ref.segments.indexOf(EACH);
    const named = list === -1 ? ref.segments : ref.segments.slice(0, list);
    return named.map((_, at): FieldRef => ({ text: '', segments: named.slice(0, at + 1), many: false }));
  });
  return way.some((step) => {
    const facts = context.factsOf(step);
    return context.get(step) === undefined && (isPartial(facts) || isPartial(field));
  });
}
