import { isBlank } from '../base/values.js';
import type { Check, Field, PlanNode } from './node.js';

/** Whether a field's rules see a value as it was sent, trimming apart. */
export function isAsSent(field: Field): boolean {
  return field.fallback === undefined && field.conversions.length === 0;
}

/** Whether other fields can switch this one's rules off. */
export function isExcludable({ checks }: Field): boolean {
  return checks.some(({ rule }) => rule.excludes);
}

/** Whether a field fails when it is absent. */
export function isRequired(field: Field): boolean {
  const isAsked = field.checks.some(({ rule, builtIn }) => builtIn && rule.name === 'required');
  return isAsked && !field.sometimes && !field.fallback && !isExcludable(field);
}

/** The first check that lists all the texts that its field takes, if none of them looks blank. */
export function listedTexts(
  checks: readonly Check[],
): { check: Check; texts: readonly string[] } | undefined {
  for (const check of checks) {
    const texts = check.builtIn ? check.rule.texts?.(check.params) : undefined;
    if (texts?.every((text) => !isBlank(text))) return { check, texts };
  }
  return undefined;
}

/** A field that an object cannot do without. */
export interface Needed {
  readonly key: string;
  readonly field: Field;
  /** The only texts that it takes, if they are listed. */
  readonly texts: readonly string[] | undefined;
}

/** By these an option of `anyOf` is ruled out without being tried. */
export function neededBy({ field, children, variant, resolve, nested }: PlanNode): Needed[] {
  const isFixed = !variant && !resolve && !nested?.prepare && isAsSent(field) && !isExcludable(field);
  if (field.shape !== 'record' || !isFixed) return [];
  return children
    .filter((child) => isRequired(child.field) && !child.resolve && !(child.key in Object.prototype))
    .map(({ key, field }) => ({
      key,
      field,
      texts: isAsSent(field) ? listedTexts(field.checks)?.texts : undefined,
    }));
}
