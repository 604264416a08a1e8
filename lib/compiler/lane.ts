import { js, type Code } from '../base/code.js';
import type { Lane } from '../definition/rule.js';
import type { Check, Field, PlanNode } from '../plan/node.js';

/**
 * The test that a value is in a lane. `PLAIN` and `UPLOAD` are in scope of all generated code, and `reads` are
 * further conditions on a record's fields.
 */
export const LANE_TESTS: Readonly<Record<Lane, (value: Code, reads: readonly Code[]) => Code>> = {
  string: (v) => js`typeof ${v} === "string" && ${v}.length > 0 && ${v}.charCodeAt(0) > 32`,
  integer: (v) => js`Number.isSafeInteger(${v})`,
  number: (v) => js`Number.isFinite(${v})`,
  boolean: (v) => js`typeof ${v} === "boolean"`,
  list: (v) => js`Array.isArray(${v}) && ${v}.length > 0`,
  // The prototype comes last, since the optimiser learns it for free from a read that has seen few maps.
  record: (v, reads) =>
    js`typeof ${v} === "object" && ${v} !== null && ${reads} ${v}[UPLOAD] === undefined && Object.getPrototypeOf(${v}) === PLAIN`,
};

/** Whether a check answers at once with a boolean, and its failure is just an issue at the field. */
function isDirect({ builtIn, async, rule }: Check): boolean {
  return builtIn && !async && !rule.excludes && !rule.reportsOn;
}

/** Whether generated code can call all of a field's checks itself. */
export function isPlain(field: Field): boolean {
  return field.checks.every(isDirect);
}

/** The lane that generated code covers for a node. With none, the node is left to `visit`. */
export function laneOf(node: PlanNode): Lane | undefined {
  const { field, children, each, isParent, resolve } = node;
  if (node.variant || node.unfold || node.keys || node.weighs || node.nested?.prepare) return undefined;
  if (field.conversions.length > 0 || field.transforms.length > 0) return undefined;
  if (resolve !== undefined || field.choices.length > 0) return undefined;
  if (!isParent) {
    if (field.shape !== undefined) return undefined;
    return field.caster?.rule.lane ?? 'string';
  }
  if (each !== undefined) return field.shape === 'list' && children.length === 0 ? 'list' : undefined;
  // A plain read of `constructor` would find the prototype's.
  return field.shape === 'record' && !children.some(({ key }) => key in Object.prototype)
    ? 'record'
    : undefined;
}

function sameField(a: Field, b: Field): boolean {
  const sameFlags =
    a.bail === b.bail && a.nullable === b.nullable && a.trim === b.trim && !a.fallback === !b.fallback;
  if (
    !sameFlags ||
    a.checks.length !== b.checks.length ||
    (a.caster?.builtIn ? a.caster.rule !== b.caster?.rule : b.caster?.builtIn)
  )
    return false;
  for (let index = 0; index < a.checks.length; index++) {
    const one = a.checks[index];
    const other = b.checks[index];
    // Custom rules and closures are reached through the walk, so one may stand in for another.
    const alike = one.builtIn ? one.rule === other.rule && one.async === other.async : !other.builtIn;
    if (!alike) return false;
  }
  return true;
}

/** Whether the code generated for one node also serves another at the same path. */
export function sameShape(a: PlanNode, b: PlanNode): boolean {
  const lane = laneOf(a);
  if (lane !== laneOf(b)) return false;
  if (lane === undefined) return true;
  if (a.nested !== undefined || b.nested !== undefined || !sameField(a.field, b.field)) return false;
  if (a.each !== undefined) return sameShape(a.each, b.each as PlanNode);
  return (
    a.children.length === b.children.length &&
    a.children.every(
      (child, index) => child.key === b.children[index].key && sameShape(child, b.children[index]),
    )
  );
}
