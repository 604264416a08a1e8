import { EACH } from '../core/path.js';
import { confirmationPath } from '../rules/comparison/equality.js';
import type { Field, PlanNode } from './node.js';

export class TreeNode implements PlanNode {
  readonly key: string;
  private knownKeys: Set<string> | undefined;

  constructor(
    readonly field: Field,
    readonly children: readonly PlanNode[],
    readonly each: PlanNode | undefined,
    readonly isParent: boolean,
    readonly nested: PlanNode['nested'],
    readonly resolve: PlanNode['resolve'],
  ) {
    const last = field.segments.at(-1) ?? '';
    this.key = last === EACH ? '*' : last;
  }

  get known(): ReadonlySet<string> {
    return (this.knownKeys ??= new Set(
      this.children.flatMap(({ key, field }) => {
        const params = field.paramsOf('confirmed');
        if (params === undefined) return [key];
        const twin = params.length > 0 ? field.refTo(params[0]).segments : confirmationPath(field.segments);
        return twin.length === field.segments.length ? [key, String(twin.at(-1))] : [key];
      }),
    ));
  }
}

/** A copy of `parent` with one child replaced. */
export function withChild(parent: PlanNode, old: PlanNode, child: PlanNode): PlanNode {
  const { field, children, each, isParent, nested, resolve } = parent;
  return each === old
    ? new TreeNode(field, children, child, isParent, nested, resolve)
    : new TreeNode(field, children.with(children.indexOf(old), child), each, isParent, nested, resolve);
}

/** Whether any check at or below a node, as far as it is known without a value, answers with a promise. */
export function isAsyncPlan(node: PlanNode): boolean {
  for (const check of node.field.checks) if (check.async || check.options?.some(isAsyncPlan)) return true;
  return node.children.some(isAsyncPlan) || (node.each !== undefined && isAsyncPlan(node.each));
}
