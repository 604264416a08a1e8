import { EACH, type Segment } from '../base/path.js';
import type { FieldRef } from '../definition/context.js';
import { parsePath } from '../syntax/path.js';
import type { Origin } from './draft.js';
import type { Field, Home, PlanNode } from './node.js';

/** What the plan says of the field that a reference names. */
export interface Link {
  readonly root: PlanNode;
  /** Its rules, as far as they are known without a value. */
  readonly target: Field | undefined;
  readonly isParent: boolean;
  /** Whether the way to it leads through the input as it was sent, and `target` is all of its rules. */
  readonly isDirect: boolean;
}

/** A reference, with what was last found at its path. */
interface Linked extends FieldRef {
  link?: Link;
}

/**
 * Parses a parameter of the field at `segments`. Its first `*` goes with the first `*` of the path where
 * the rule was written, and so on; where the field has a fixed key in that place, so does the reference.
 */
export function toRef(text: string, segments: readonly Segment[], origin: Origin): FieldRef {
  const rows = segments.filter((_, index) => origin.declared[index] === EACH);
  const written = [...origin.declared.slice(0, origin.scope), ...parsePath(text)];
  let used = 0;
  const bound = written.map((segment) => (segment === EACH ? (rows[used++] ?? EACH) : segment));
  const ref: Linked = { text, segments: bound, many: used > rows.length, link: undefined };
  return ref;
}

export function childAt(node: PlanNode | undefined, segment: Segment): PlanNode | undefined {
  return node?.children.find(({ key }) => key === segment) ?? node?.each;
}

/** The node that the asking field is known to be in, `depth` steps along a reference. Other rows have their own tags. */
export function homeAt(
  node: PlanNode | undefined,
  ref: FieldRef,
  depth: number,
  innermost: Home | undefined,
): PlanNode | undefined {
  if (ref.many && node?.variant !== undefined) return node;
  for (let home = innermost; home !== undefined; home = home.outer) {
    const { segments } = home.node.field;
    if (segments.length < depth) break;
    if (segments.length === depth && segments.every((segment, index) => segment === ref.segments[index]))
      return home.node;
  }
  return node;
}

/** Whether what a node's children see may be other than what was sent, or their rules depend on it. */
function reshapes({ field, nested, variant, unfold }: PlanNode, isRoot: boolean): boolean {
  if (variant !== undefined || unfold !== undefined) return true;
  if (isRoot) return false;
  return field.conversions.length > 0 || field.fallback !== undefined || nested?.prepare !== undefined;
}

/** `home` is that of the field whose reference this is. */
export function linkOf(ref: Linked, root: PlanNode, home: Home | undefined): Link {
  if (ref.link?.root === root) return ref.link;
  const start = root.field.segments.length;
  let node = homeAt(root, ref, start, home);
  // The root's value has been read already, which a direct look would do again.
  let isDirect = ref.segments.length > start;
  for (let depth = start; depth < ref.segments.length && node !== undefined; depth++) {
    if (reshapes(node, depth === start)) isDirect = false;
    node = homeAt(childAt(node, ref.segments[depth]), ref, depth + 1, home);
  }
  if (
    node !== undefined &&
    (node.field.conversions.length > 0 || node.field.computed || node.nested?.prepare)
  )
    isDirect = false;
  return (ref.link = { root, target: node?.field, isParent: node?.isParent ?? false, isDirect });
}
