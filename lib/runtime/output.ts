import { isBlank, isThenable } from '../base/values.js';
import type { RuleContext } from '../definition/context.js';
import type { Field } from '../plan/node.js';

/** Custom and async rules are never shown blank text, so they do not count as accepting it. */
function acceptsBlank(field: Field, context: RuleContext): boolean {
  return field.checks.every(
    ({ rule, params, builtIn, async }) =>
      (builtIn && rule.implicit) ||
      rule.excludes ||
      rule.lastResort ||
      (builtIn && !async && rule.passes?.(context.value, params, context) === true),
  );
}

function isBlankFor(field: Field, value: unknown): boolean {
  return field.blank !== 'value' && isBlank(value);
}

/** What comes out for a value that passed; `undefined` for nothing. */
export function toOutput(field: Field, context: RuleContext): unknown {
  const { value } = context;
  if (value === undefined) return undefined;
  if (value === null && (field.nullable || field.implied)) return field.nullable ? null : undefined;
  if (isBlankFor(field, value)) {
    if (field.nullable) return null;
    return acceptsBlank(field, context) ? value : undefined;
  }
  const { caster } = field;
  return caster === undefined ? value : caster.rule.cast?.(value, caster.params, context);
}

/** The value as it will come out if it passes. Its rules may not have run yet, and a cast is only safe on what fits. */
export function castIfFits(field: Field, context: RuleContext): unknown {
  const { caster } = field;
  const { value } = context;
  if (caster === undefined || caster.async) return value;
  const fits = caster.rule.passes?.(value, caster.params, context);
  // The field's own check reports a rejection.
  if (isThenable(fits)) fits.then(undefined, () => undefined);
  return fits === true ? caster.rule.cast?.(value, caster.params, context) : value;
}
