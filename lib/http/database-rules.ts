import { RuleDefinitionError } from '../core/definition-error.js';
import { atField } from '../plan/draft.js';
import type { PlanNode } from '../plan/node.js';
import { NEEDS_DATABASE } from '../rules/database/batch.js';
import type { CompiledSchema } from '../validator/schema.js';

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
    const check = field.checks.find(
      ({ rule, builtIn }) => builtIn && ['exists', 'unique'].includes(rule.name),
    );
    if (check) throw atField(new RuleDefinitionError(NEEDS_DATABASE), field.segments, check.rule.name);
  }
}
