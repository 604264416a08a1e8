import { confirmationPath } from '../rules/comparison/equality.js';
import type { Field, PlanNode } from './node.js';

/** Its fields are only declared for the reason given at `PlannedField`. */
export class TreeNode implements PlanNode {
  declare readonly field: Field;
  declare readonly children: readonly PlanNode[];
  declare readonly each: PlanNode | undefined;
  declare readonly isParent: boolean;
  declare readonly nested: PlanNode['nested'];
  declare readonly resolve: PlanNode['resolve'];
  declare private knownKeys: Set<string> | undefined;

  constructor(
    field: Field,
    children: readonly PlanNode[],
    each: PlanNode | undefined,
    isParent: boolean,
    nested?: PlanNode['nested'],
    resolve?: PlanNode['resolve'],
  ) {
    this.field = field;
    this.children = children;
    this.each = each;
    this.isParent = isParent;
    this.nested = nested;
    this.resolve = resolve;
    this.knownKeys = undefined;
  }

  get key(): string {
    const { segments } = this.field;
    const last = segments.length === 0 ? '' : segments[segments.length - 1];
    return typeof last === 'string' ? last : '*';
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

/** Whether any check at or below a node, as far as it is known without a value, answers with a promise. */
export function isAsyncPlan(node: PlanNode): boolean {
  for (const check of node.field.checks) if (check.async || check.options?.some(isAsyncPlan)) return true;
  return node.children.some(isAsyncPlan) || (node.each !== undefined && isAsyncPlan(node.each));
}

/** A node and all below it, the alternatives of `anyOf` included. */
export function nodesOf(node: PlanNode): PlanNode[] {
  const options = node.field.checks.flatMap((check) => check.options ?? []);
  return [node, ...[...node.children, ...options].concat(node.each ?? []).flatMap(nodesOf)];
}
