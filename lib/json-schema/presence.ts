import type { Presence } from '../definition/rule.js';
import { isExcludable } from '../plan/needed.js';
import type { Field, PlanNode } from '../plan/node.js';

export type Io = 'input' | 'output';

function says(field: Field, presence: Presence): boolean {
  return field.checks.some(({ rule }) => rule.presence === presence);
}

/** Whether the field never comes out, whatever is sent. */
export function isAlwaysExcluded(field: Field): boolean {
  return field.has('exclude');
}

/** Whether some of its rules are chosen for each value, as by `Rule.when` with a function. */
export function isDynamic(node: PlanNode): boolean {
  return node.resolve !== undefined;
}

/** A named child is checked even when its parent is absent, so it can make the parent necessary. */
function hasRequiredChild(node: PlanNode, io: Io): boolean {
  return (
    !node.nested && !node.variant && !node.unfold && node.children.some((child) => isRequired(child, io))
  );
}

export function isRequired(node: PlanNode, io: Io): boolean {
  const { field } = node;
  if (isExcludable(field)) return false;
  if (field.fallback) return io === 'output';
  if (hasRequiredChild(node, io)) return true;
  // A blank string satisfies `present` and may then be left out.
  return !field.sometimes && (says(field, 'required') || (io === 'input' && says(field, 'present')));
}

/** `required` refuses `{}`, which is worth saying only of an object that needs no field by name. */
export function needsSomeField(node: PlanNode): boolean {
  if (!(node.nested ?? node.keys) || !(node.field.has('required') || node.field.has('filled'))) return false;
  return !(node.unfold?.() ?? node).children.some((child) => isRequired(child, 'input'));
}

export function isNullable(node: PlanNode, io: Io): boolean {
  const { field } = node;
  // Rules that are chosen for each value may be `nullable`.
  const mayBe = field.nullable || node.dynamic?.some(({ onlyRequires }) => !onlyRequires) === true;
  return mayBe && !says(field, 'required') && !hasRequiredChild(node, io);
}
