import type { Check, Field, PlanNode } from './node.js';

/** How the plans of later requests have differed from the first one, in terms of its nodes. */
export interface Variance {
  /** The checks that get other parameters. */
  readonly changed: ReadonlySet<Check>;
  /** The nodes that may be anything at all. */
  readonly unknown: ReadonlySet<PlanNode>;
  /** Every node that is replaced, and all on the way to one. */
  readonly copied: ReadonlySet<PlanNode>;
}

function isPlain({ field, resolve, unfold, variant, keys, nested }: PlanNode): boolean {
  return field.choices.length === 0 && !resolve && !unfold && !variant && !keys && !nested;
}

function conversionsOf({ conversions }: Field): string {
  return conversions.map(({ rule, texts }) => JSON.stringify([rule.name, texts])).join();
}

function haveSameRules(a: Field, b: Field): boolean {
  const sameFlags =
    a.sometimes === b.sometimes &&
    a.withheld === b.withheld &&
    a.nullable === b.nullable &&
    a.trim === b.trim &&
    a.shape === b.shape &&
    !a.fallback === !b.fallback &&
    a.computed === b.computed &&
    conversionsOf(a) === conversionsOf(b) &&
    a.transforms.length === b.transforms.length;
  if (!sameFlags || a.checks.length !== b.checks.length || !a.caster !== !b.caster) return false;
  if (a.caster && b.caster && a.checks.indexOf(a.caster) !== b.checks.indexOf(b.caster)) return false;
  return a.checks.every(({ builtIn, rule, async }, index) => {
    const other = b.checks[index];
    // Custom rules and closures are reached through the walk, so one may stand in for another.
    if (builtIn) return rule === other.rule && async === other.async;
    return !other.builtIn && !rule.implicit === !other.rule.implicit;
  });
}

/** Whether two nodes at one path differ only in their rules' parameters. */
export function differInParams(a: PlanNode, b: PlanNode): boolean {
  const sameContents =
    a.each === b.each && (a.children === b.children || a.children.length + b.children.length === 0);
  return sameContents && isPlain(a) && isPlain(b) && haveSameRules(a.field, b.field);
}
