import { RuleDefinitionError } from '../../base/definition-error.js';
import { atField } from '../../plan/draft.js';
import { nodesOf } from '../../plan/tree-node.js';
import { NEEDS_DATABASE } from '../../rules/database/batch.js';
import type { CompiledSchema } from '../../validator/schema.js';
import type { AppOptions } from '../options.js';

/** `compile` cannot ask for a database or a hook, as a call may still bring one. A handler's requests bring none. */
export function assertNeedsMet(schema: CompiledSchema | undefined, app: AppOptions): void {
  if (schema === undefined) return;
  for (const { field } of nodesOf(schema.plan)) {
    for (const { needs, name } of field.checks.map(({ rule }) => rule)) {
      if (needs === undefined || schema.options[needs] || app[needs]) continue;
      const fix =
        needs === 'database' ? NEEDS_DATABASE : `it needs the "${needs}" option. Pass it to forRoot().`;
      throw atField(new RuleDefinitionError(fix), field.segments, name);
    }
  }
}
