import { PARTS, type RuleCall, type RuleObject } from '../definition/rule-set.js';
import { nodesOf } from '../plan/tree-node.js';
import type { CompiledSchema } from '../validator/schema.js';

/** Whether a schema has a `unique` rule, or rules chosen for each value, among which there may be one. */
export function mayViolate(schema: CompiledSchema): boolean {
  return nodesOf(schema.plan).some(({ field, resolve }) => resolve !== undefined || field.has('unique'));
}

/** A builder's table and column as a rule string, so that the boot checks them even where its values need a request. */
export function databaseRuleText(item: unknown): string | undefined {
  const parts = typeof item === 'object' ? (item as Partial<RuleObject> | null)?.[PARTS]?.() : undefined;
  const { rule, params } = (parts?.[0] ?? {}) as Partial<RuleCall>;
  if (typeof rule !== 'object' || rule.needs !== 'database' || params?.length !== 2) return undefined;
  return `${rule.name}:${params.join()}`;
}
