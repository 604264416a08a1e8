import { EACH, formatPath, isIndex, type Segment } from '../base/path.js';
import type { FieldRef } from '../definition/context.js';
import { distance, foldName } from '../definition/names.js';
import { parsePath } from '../syntax/path.js';
import type { Check, PlanNode } from './node.js';
import { nodesOf } from './tree-node.js';

/** A node, and those that stand in for it: the options of its variant and of `Rule.anyOf`. */
function formsOf(node: PlanNode): PlanNode[] {
  const options = node.field.choices.flatMap((check) => check.options ?? []);
  return [node, ...[...options, ...(node.variant?.options.values() ?? [])].flatMap(formsOf)];
}

/** False only where the plan surely has no rules at this path below the node. */
function mayHaveRules(node: PlanNode, [key, ...rest]: readonly Segment[]): boolean {
  if (key === undefined) return true;
  const forms = formsOf(node);
  const isWhole = forms.every(({ isParent }) => !isParent);
  if (isWhole || forms.some(({ resolve, unfold }) => resolve ?? unfold)) return true;
  return forms.some(({ field, children, each, known }) => {
    const named = children.filter((child) => key === EACH || child.key === key);
    const fitsEach = each !== undefined && (key === EACH || field.shape !== 'list' || isIndex(key));
    const isConfirmation = key !== EACH && named.length === 0 && known.has(key);
    return isConfirmation || [...named, ...(fitsEach ? [each] : [])].some((next) => mayHaveRules(next, rest));
  });
}

/** The path that was probably meant, as the rule would write it. */
function nearPath(ref: FieldRef, asking: PlanNode, nodes: readonly PlanNode[]): string | undefined {
  // Inside a shape, a rule's paths begin at that shape.
  const scope = ref.segments.length - parsePath(ref.text).length;
  const prefix = formatPath(asking.field.segments.slice(0, scope));
  const wanted = foldName(String(ref.segments.at(-1)));
  const candidates = nodes.flatMap(({ key, field: { segments } }) => {
    const isInScope = segments.length > scope && formatPath(segments.slice(0, scope)) === prefix;
    if (!isInScope || formatPath(segments) === formatPath(asking.field.segments)) return [];
    const path = formatPath(segments.slice(scope));
    const edits = distance(wanted, foldName(key));
    const isNear =
      edits <= Math.max(1, wanted.length / 2) || (key.length > 2 && wanted.includes(foldName(key)));
    return isNear ? [{ path, rank: edits * 100 + distance(ref.text, path) }] : [];
  });
  return candidates.sort((a, b) => a.rank - b.rank)[0]?.path;
}

/** What the boot says of each field that a check reads, and that has no rules. It is most often misspelt. */
export function referenceWarnings({ rule, params }: Check, asking: PlanNode, root: PlanNode): string[] {
  const strays = (rule.involves?.(params) ?? []).filter(({ segments }) => !mayHaveRules(root, segments));
  return strays.map((ref) => {
    const near = nearPath(ref, asking, nodesOf(root));
    const fix =
      near === undefined ? 'Correct the name, or give that field rules.' : `Did you mean "${near}"?`;
    return `"${rule.name}" names the field "${ref.text}", which has no rules. ${fix}`;
  });
}
