import { EACH, type Segment } from '../base/path.js';
import type { FieldRef } from '../definition/context.js';
import { parsePath } from '../syntax/path.js';
import type { Origin } from './draft.js';
import type { Field, PlanNode } from './node.js';

/** A reference, with the rules last found at its path. */
interface Linked extends FieldRef {
  root?: PlanNode;
  target?: Field;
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
  const ref: Linked = { text, segments: bound, many: used > rows.length, root: undefined, target: undefined };
  return ref;
}

/** The rules of the field that a reference names, if it has any. */
export function targetOf(ref: Linked, root: PlanNode): Field | undefined {
  if (ref.root !== root) {
    let node: PlanNode | undefined = root;
    for (const segment of ref.segments)
      node = node?.children.find(({ key }) => key === segment) ?? node?.each;
    ref.root = root;
    ref.target = node?.field;
  }
  return ref.target;
}
