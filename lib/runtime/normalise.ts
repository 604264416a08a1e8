import { isBlank, isContainer } from '../base/values.js';
import type { Field } from '../plan/node.js';
import type { Run } from './run.js';

/** The value that a field's rules see, and that other fields see of it. */
export function normalise(run: Run, field: Field, raw: unknown): unknown {
  if (raw === undefined) return field.fallback?.();
  const value = field.trim && typeof raw === 'string' ? raw.trim() : raw;
  const isLone = field.shape === 'list' && run.call?.form === true && value !== null;
  return isLone && !isBlank(value) && !isContainer(value) ? [value] : value;
}
