import type { DecoratorStep } from './decorator.js';
import { Inexact, type WrittenRule, type ValueKind, type ValueShape } from './output.js';

/** The rules of one value: a property, or each of its items. */
export interface Combined extends ValueShape {
  readonly items?: ValueShape;
  readonly rules: readonly WrittenRule[];
}

/** `integer` differs from `@IsInt()` only past 2^53, so between two bounds it does not differ at all. */
function isSafeInteger(steps: readonly DecoratorStep[]): boolean {
  const has = (side: string): boolean =>
    steps.some(
      ({ bound }) =>
        bound?.side === side &&
        typeof bound.value === 'number' &&
        Math.abs(bound.value) <= Number.MAX_SAFE_INTEGER,
    );
  return steps.some(({ name }) => name === 'IsInt') && has('min') && has('max');
}

function kindRule(kind: ValueKind, isInteger: boolean, converted: ValueKind | undefined): string {
  if (kind === 'date' && converted !== 'date')
    throw new Inexact('@IsDate() refuses text, which date takes, and there is no lone @Type(() => Date)');
  if (kind !== 'number' && kind !== 'boolean') return kind;
  const name = kind === 'boolean' ? kind : isInteger ? 'integer' : 'numeric';
  return converted === kind ? name : `${name}:strict`;
}

/** Joins the decorators of one value, with no rule that another makes needless. `converted` is what `@Type` makes of it. */
export function combine(steps: readonly DecoratorStep[], converted: ValueKind | undefined): Combined {
  const [kind, other] = new Set(steps.flatMap((step) => step.kind ?? []));
  if (other !== undefined)
    throw new Inexact(`its decorators ask for both ${kind} and ${other}, so no value passes`);
  const checks = steps.filter(({ name }) => name !== 'IsNotEmpty');
  const refusesEmpty = (kind !== undefined && kind !== 'string') || checks.some((step) => step.refusesEmpty);
  const rules: WrittenRule[] = checks.length < steps.length && !refusesEmpty ? ['not_empty'] : [];
  const isInteger = isSafeInteger(steps);
  if (kind !== undefined) {
    const typed = checks.filter((step) => step.kind);
    const isNamed = typed.some((step) => step.name === 'IsInt' || (!isInteger && step.rules.length === 0));
    if (!typed.some((step) => step.checksKind && (step.refusesEmpty || !isNamed)))
      rules.push(kindRule(kind, isInteger, converted));
  }
  rules.push(...checks.filter(({ name }) => !isInteger || name !== 'IsInt').flatMap((step) => step.rules));
  return { kind, members: checks.find((step) => step.members)?.members, rules: [...new Set(rules)] };
}
