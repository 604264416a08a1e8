import { nodesOf } from '../../plan/tree-node.js';
import type { CompiledSchema } from '../../validator/schema.js';
import type { Declaration } from './declaration.js';

/** Whether a write by the handler may break a constraint that these rules can explain. */
export function mayViolate({ fixed, provider, rulebook, members }: Declaration): boolean {
  if (provider && (!members || typeof members.constraints === 'function')) return true;
  if (!fixed) return rulebook.options.database !== undefined && (!members || 'rules' in members);
  return (fixed.parts ?? (fixed.schema ? [fixed.schema] : [])).some(canBeViolated);
}

export function canBeViolated({ plan }: CompiledSchema): boolean {
  return nodesOf(plan).some(({ field, resolve }) => resolve !== undefined || field.has('unique'));
}
