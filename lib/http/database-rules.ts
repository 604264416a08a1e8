import { RuleDefinitionError } from '../core/definition-error.js';
import { PARTS, type RuleCall, type RuleObject } from '../definition/rule-set.js';
import { atField } from '../plan/draft.js';
import type { PlanNode } from '../plan/node.js';
import { NEEDS_DATABASE } from '../rules/database/batch.js';
import type { CompiledSchema } from '../validator/schema.js';

const NAMES = ['exists', 'unique'];

function nodesOf(node: PlanNode): PlanNode[] {
  const options = node.field.checks.flatMap((check) => check.options ?? []);
  return [node, ...[...node.children, ...options].concat(node.each ?? []).flatMap(nodesOf)];
}

/** Whether a schema has a `unique` rule, or rules chosen for each value, among which there may be one. */
export function mayViolate(schema: CompiledSchema): boolean {
  return nodesOf(schema.plan).some(({ field, resolve }) => resolve !== undefined || field.has('unique'));
}

/** `compile` cannot ask for this, as a call may still bring a database. A handler's requests bring none. */
export function assertDatabase(schema: CompiledSchema | undefined): void {
  if (schema === undefined || schema.options.database) return;
  for (const { field } of nodesOf(schema.plan)) {
    const check = field.checks.find(({ rule, builtIn }) => builtIn && NAMES.includes(rule.name));
    if (check) throw atField(new RuleDefinitionError(NEEDS_DATABASE), field.segments, check.rule.name);
  }
}

/** A builder's table and column as a rule string, so that the boot checks them even where its values need a request. */
export function databaseRuleText(item: unknown): string | undefined {
  const parts = typeof item === 'object' ? (item as Partial<RuleObject> | null)?.[PARTS]?.() : undefined;
  const { rule, params } = (parts?.[0] ?? {}) as Partial<RuleCall>;
  if (typeof rule !== 'object' || !NAMES.includes(rule.name) || params?.length !== 2) return undefined;
  return `${rule.name}:${params.join()}`;
}
