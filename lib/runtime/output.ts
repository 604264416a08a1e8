import type { Rows } from '../base/path.js';
import { isBlank } from '../base/values.js';
import type { Field } from '../plan/node.js';
import { FieldContext } from './context.js';
import type { Run } from './run.js';

/** Custom and async rules are never shown blank text, so they do not count as accepting it. */
function acceptsBlank(run: Run, field: Field, blank: unknown, rows: Rows): boolean {
  const context = new FieldContext(run, field, blank, rows);
  return field.checks.every(
    ({ rule, params, builtIn, async }) =>
      (builtIn && rule.implicit) ||
      rule.excludes ||
      rule.lastResort ||
      (builtIn && !async && rule.passes?.(blank, params, context) === true),
  );
}

/** What comes out for a value that passed; `undefined` for nothing. */
export function toOutput(run: Run, field: Field, value: unknown, rows: Rows): unknown {
  if (value === undefined) return undefined;
  if (value === null && (field.nullable || field.implied)) return field.nullable ? null : undefined;
  if (field.blank !== 'value' && isBlank(value)) {
    if (field.nullable) return null;
    return acceptsBlank(run, field, value, rows) ? value : undefined;
  }
  const { caster } = field;
  if (caster === undefined) return value;
  return caster.rule.cast?.(value, caster.params, new FieldContext(run, field, value, rows));
}
